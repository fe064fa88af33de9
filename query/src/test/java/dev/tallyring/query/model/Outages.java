package dev.tallyring.query.model;

import static dev.tallyring.query.model.Writes.pick;

import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Withholds writes of any kind from a store, and has its snapshots say that they were dropped. It
 * names their very seconds, so the engine gets no help from a store that rounds such periods up.
 */
final class Outages {
  private final List<Write> dropped = new ArrayList<>();

  /** All of a batch, or all but a few writes, or all but those of its first or last moments. */
  List<Write> survivorsOf(List<Write> batch, Random random) {
    int oneIn = pick(random, 20, 300, Integer.MAX_VALUE);
    long edgeMillis = pick(random, 0, 0, 1_000, 3_000);
    List<Write> survivors = new ArrayList<>();
    for (Write write : batch) {
      var times =
          batch.stream()
              .filter(other -> other.kind() == write.kind())
              .mapToLong(Write::millis)
              .summaryStatistics();
      boolean atEdge =
          Math.min(write.millis() - times.getMin(), times.getMax() - write.millis()) < edgeMillis;
      (atEdge || random.nextInt(oneIn) == 0 ? dropped : survivors).add(write);
    }
    return survivors;
  }

  Snapshot rememberedBy(Snapshot snapshot) {
    return wrap(Snapshot.class, snapshot);
  }

  private boolean hasDropped(Selection series, long from, long to) {
    return dropped.stream()
        .filter(write -> write.kind() == series.metric().kind())
        .anyMatch(write -> Math.max(from, write.firstSecond()) < Math.min(to, write.endSecond()));
  }

  private <T> T wrap(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result;
              try {
                result = method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
              return switch (method.getName()) {
                case "select" ->
                    ((Optional<?>) result).map(series -> wrap(Selection.class, (Selection) series));
                case "where" -> wrap(Selection.class, (Selection) result);
                case "hasDropped" ->
                    (boolean) result
                        || hasDropped((Selection) real, (long) arguments[0], (long) arguments[1]);
                default -> result;
              };
            }));
  }
}
