package dev.tallyring.web;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The stores that the tests explore. */
final class Stores {
  static final long DAY = 86_400;
  static final String MARKUP = "<img src=x onerror=\"document.title='run'\">{a,'b'}\\";

  /** How many requests the planted second has, all but one of them failures of one page. */
  static final int SPIKE = 4_321;

  private Stores() {}

  /**
   * A year of {@code web} up to {@code end}, by status and page. It has a request every 97 seconds,
   * which is enough for old seconds and minutes to expire, and one a second around {@code spike}.
   * {@code took.seconds} has the latencies of that time.
   */
  static void loadYear(Store store, long end, long spike) {
    SplittableRandom random = new SplittableRandom(1);
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      BulkLoad.Series[] pages = new BulkLoad.Series[12];
      for (int page = 0; page < pages.length; page++) {
        pages[page] = web(batch, "200", "/p/" + page);
      }
      BulkLoad.Series took = batch.series("took.seconds", Kind.GAUGE, Map.of());
      for (long second = end - 365 * DAY; second < end; second++) {
        boolean isNear = Math.abs(second - spike) < 1_800;
        if (isNear || second % 97 == 0) {
          pages[random.nextInt(pages.length)].add(second * 1_000, 1);
        }
        if (isNear) {
          took.record(second * 1_000, second == spike ? 9.5 : random.nextDouble(0.02, 0.03));
        }
      }
      web(batch, "503", MARKUP).add(spike * 1_000, SPIKE - 1);
      load.commit();
    }
  }

  static BulkLoad.Series web(BulkLoad.Batch batch, String status, String page) {
    return batch.series("web", Kind.COUNTER, Map.of("status", status, "page", page));
  }

  /** A store whose clock stands still. */
  static Store at(long second, Path directory) {
    return Store.builder(directory)
        .clock(() -> Instant.ofEpochSecond(second))
        .withoutThread()
        .open();
  }

  /** An object that runs {@code before} and then passes a method of that name on, as all others. */
  static <T> T watched(Class<T> type, T target, String method, Runnable before) {
    return mapped(type, target, method, before, result -> result);
  }

  /** As {@link #watched}, and changes what the method returns. */
  static <T> T mapped(
      Class<T> type, T target, String name, Runnable before, UnaryOperator<Object> change) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> {
              try {
                if (!method.getName().equals(name)) {
                  return method.invoke(target, args);
                }
                before.run();
                return change.apply(method.invoke(target, args));
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            }));
  }
}
