package dev.tallyring.query.model;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.util.Map;

/**
 * One write to a store. Each kind has one metric, named after it, with the labels {@code node} and
 * {@code zone}; an empty value is no label.
 *
 * @param endMillis where a span ends
 * @param amount a count or a weight; for a gauge, quarters, so that no sum of samples is rounded
 */
public record Write(Kind kind, String node, String zone, long millis, long endMillis, long amount) {
  public Map<String, String> labels() {
    return Map.of("node", node, "zone", zone);
  }

  public double sample() {
    return amount / 4.0;
  }

  /** The first second that it counts in. */
  long firstSecond() {
    return (kind == Kind.SPAN ? millis + 999 : millis) / 1_000;
  }

  /** The end of the last. */
  long endSecond() {
    return kind == Kind.SPAN ? (endMillis + 999) / 1_000 : firstSecond() + 1;
  }

  public void recordIn(Store store) {
    String name = kind.toString();
    String[] labels = {"node", node, "zone", zone};
    switch (kind) {
      case COUNTER -> store.counter(name, labels).addAt(millis, amount);
      case GAUGE -> store.gauge(name, labels).recordAt(millis, sample());
      case SPAN -> store.spans(name, labels).addAt(millis, endMillis, amount);
    }
  }

  public void loadIn(BulkLoad.Batch batch) {
    BulkLoad.Series series = batch.series(kind.toString(), kind, labels());
    switch (kind) {
      case COUNTER -> series.add(millis, amount);
      case GAUGE -> series.record(millis, sample());
      case SPAN -> series.addSpan(millis, endMillis, amount);
    }
  }
}
