package dev.tallyring.spring;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Keeps the meter registries open until the last request has ended.
 *
 * <p>Boot closes them on the {@link ContextClosedEvent}, before its graceful shutdown, and a closed
 * registry makes no new meters: the first 503 of a path would go uncounted. A registry cannot
 * defend itself, since the composite in front of it is closed too. So the event is held back from
 * Boot's listener until all else has stopped. That is still before any bean is destroyed, as the
 * registries that push a last time need. The store closes later, as a bean.
 */
final class ShutdownOrder implements BeanPostProcessor, SmartLifecycle {
  private static final String BOOTS_LISTENER = "meterRegistryCloser";

  private final List<Runnable> heldBack = new CopyOnWriteArrayList<>();
  private volatile boolean running;

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!name.equals(BOOTS_LISTENER) || !(bean instanceof ApplicationListener<?>)) {
      return bean;
    }
    @SuppressWarnings("unchecked") // It gets only the event that it listens for.
    ApplicationListener<ContextClosedEvent> closer = (ApplicationListener<ContextClosedEvent>) bean;
    return new ApplicationListener<ApplicationEvent>() {
      @Override
      public void onApplicationEvent(ApplicationEvent event) {
        if (event instanceof ContextClosedEvent closed) {
          heldBack.add(() -> closer.onApplicationEvent(closed));
        }
      }
    };
  }

  @Override
  public int getPhase() {
    return Integer.MIN_VALUE;
  }

  @Override
  public void start() {
    running = true;
  }

  @Override
  public void stop() {
    running = false;
    heldBack.forEach(Runnable::run);
    heldBack.clear();
  }

  @Override
  public boolean isRunning() {
    return running;
  }
}
