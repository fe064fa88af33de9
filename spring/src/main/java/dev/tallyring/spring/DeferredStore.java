package dev.tallyring.spring;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.Store;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a store that could not be opened at once, so that the beans that need one start all
 * the same. Recording works from the first moment. Whatever needs the disk throws a {@code
 * StoreException} with the reason until the store is open, and is then passed on. Thread-safe.
 */
final class DeferredStore implements InvocationHandler {
  private final StoreKeeper keeper;
  private final EarlyEvents early = new EarlyEvents();

  /** By kind, name and labels, so that a caller that keeps no handle takes no more heap. */
  @GuardedBy("this")
  private final Map<List<Object>, Object> deferred = new HashMap<>();

  @GuardedBy("this")
  private final List<Runnable> lookups = new ArrayList<>();

  private volatile boolean settled;

  private DeferredStore(StoreKeeper keeper) {
    this.keeper = keeper;
  }

  /** The keeper's store if it is open, and else its stand-in. */
  static Store of(StoreKeeper keeper) {
    return keeper.ifOpened().orElseGet(() -> new DeferredStore(keeper).standIn());
  }

  private Store standIn() {
    keeper.whenOpen(this::settle);
    return (Store)
        Proxy.newProxyInstance(Store.class.getClassLoader(), new Class<?>[] {Store.class}, this);
  }

  /** Every series gets its handle before the first early event is replayed. */
  private void settle(Store store) {
    synchronized (this) {
      lookups.forEach(Runnable::run);
      lookups.clear();
      deferred.clear();
      settled = true;
    }
    early.replay(store);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given)
      throws Throwable {
    Object[] args = given == null ? new Object[0] : given;
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals") ? proxy == args[0] : method.invoke(this, args);
    }
    Object standIn = settled ? null : whileWaiting(method.getName(), args);
    try {
      return standIn != null ? standIn : method.invoke(keeper.get(), args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  /** The result of a method that needs no open store, or null. */
  private @Nullable Object whileWaiting(String method, Object[] args) {
    return switch (method) {
      case "counter" ->
          series(method, args, DeferredSeries.OfCounter::new, store -> store::counter);
      case "gauge" -> series(method, args, DeferredSeries.OfGauge::new, store -> store::gauge);
      case "spans" -> series(method, args, DeferredSeries.OfSpans::new, store -> store::spans);
      case "clock" -> InstantSource.system();
      case "afterMaintenance" -> afterMaintenance((Runnable) args[0]);
      default -> null;
    };
  }

  private synchronized <H> @Nullable Object series(
      String kind,
      Object[] args,
      BiFunction<String, EarlyEvents, DeferredSeries<H>> make,
      Function<Store, BiFunction<String, String[], H>> lookup) {
    if (settled) {
      return null;
    }
    String metric = (String) args[0];
    String[] labels = ((String[]) args[1]).clone();
    return deferred.computeIfAbsent(
        List.of(kind, metric, List.of(labels)),
        key -> {
          DeferredSeries<H> series = make.apply(metric, early);
          lookups.add(() -> series.settle(() -> lookup.apply(keeper.get()).apply(metric, labels)));
          return series;
        });
  }

  private Store.Registration afterMaintenance(Runnable task) {
    CompletableFuture<Store.Registration> registered = new CompletableFuture<>();
    keeper.whenOpen(store -> registered.complete(store.afterMaintenance(task)));
    return () -> {
      var unused = registered.thenAccept(Store.Registration::close);
    };
  }
}
