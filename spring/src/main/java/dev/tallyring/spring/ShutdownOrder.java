package dev.tallyring.spring;

import static org.springframework.context.support.AbstractApplicationContext.APPLICATION_EVENT_MULTICASTER_BEAN_NAME;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ApplicationEventMulticaster;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Keeps the meter registries open until the last request has ended.
 *
 * <p>Boot closes them on the {@link ContextClosedEvent}, before its graceful shutdown, and a closed
 * registry makes no new meters: the first 503 of a path would go uncounted. A registry cannot
 * defend itself, since the composite in front of it is closed too. So this takes the place of
 * Boot's listener, and hands it the event once all else has stopped. That is still before any bean
 * is destroyed, as the registries that push a last time need. The store closes later, as a bean.
 */
final class ShutdownOrder implements SmartLifecycle, ApplicationListener<ContextClosedEvent> {
  private static final String BOOTS_LISTENER = "meterRegistryCloser";

  private final ApplicationContext context;
  private volatile @Nullable ApplicationListener<ContextClosedEvent> closer;
  private volatile @Nullable ContextClosedEvent closing;

  ShutdownOrder(ApplicationContext context) {
    this.context = context;
  }

  /** The first to start, and the last to stop. */
  @Override
  public int getPhase() {
    return Integer.MIN_VALUE;
  }

  @Override
  @SuppressWarnings("unchecked") // Boot's listener is for that event.
  public void start() {
    if (context.containsLocalBean(BOOTS_LISTENER)
        && context.getBean(BOOTS_LISTENER) instanceof ApplicationListener<?> listener) {
      ApplicationEventMulticaster events =
          context.getBean(
              APPLICATION_EVENT_MULTICASTER_BEAN_NAME, ApplicationEventMulticaster.class);
      events.removeApplicationListener(listener);
      events.removeApplicationListenerBean(BOOTS_LISTENER);
      closer = (ApplicationListener<ContextClosedEvent>) listener;
    }
  }

  /** It counts as running through a pause of the context, so that it is stopped at the close. */
  @Override
  public boolean isRunning() {
    return closer != null;
  }

  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    if (event.getApplicationContext().equals(context)) {
      closing = event;
    }
  }

  @Override
  public void stop() {
    ApplicationListener<ContextClosedEvent> listener = closer;
    ContextClosedEvent event = closing;
    if (listener != null && event != null) {
      closer = null;
      listener.onApplicationEvent(event);
    }
  }
}
