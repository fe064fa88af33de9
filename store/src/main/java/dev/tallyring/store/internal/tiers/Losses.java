package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.TimeSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The times from which data may be missing altogether. Metrics go by name here, since one may have
 * lost all that it was given. Immutable by agreement.
 *
 * @param all for every metric: a damaged journal does not say whose rows it held
 * @param missing what a metric lost to damage, or what left its day tier
 * @param dropped when a metric's events could not be recorded
 */
public record Losses(TimeSet all, Map<String, TimeSet> missing, Map<String, TimeSet> dropped) {
  public static final Losses NONE = new Losses(TimeSet.NONE, Map.of(), Map.of());

  public static Losses read(ByteReader in) {
    return new Losses(readTimes(in), readByMetric(in), readByMetric(in));
  }

  public void write(ByteWriter out) {
    all.write(out, 1);
    for (Map<String, TimeSet> byMetric : List.of(missing, dropped)) {
      out.putVarint(byMetric.size());
      new TreeMap<>(byMetric).forEach((metric, times) -> times.write(out.putText(metric), 1));
    }
  }

  private static Map<String, TimeSet> readByMetric(ByteReader in) {
    Map<String, TimeSet> byMetric = new HashMap<>();
    for (int count = in.getCount(); count > 0; count--) {
      byMetric.put(in.getText(), readTimes(in));
    }
    return byMetric;
  }

  private static TimeSet readTimes(ByteReader in) {
    return TimeSet.read(in, 1).within(TimeSet.ALL);
  }

  public Losses plusAll(TimeSet times) {
    return new Losses(all.plus(times), missing, dropped);
  }

  public Losses plusMissing(Map<String, TimeSet> more) {
    return new Losses(all, plus(missing, more), dropped);
  }

  public Losses plusDropped(Map<String, TimeSet> more) {
    return new Losses(all, missing, plus(dropped, more));
  }

  /** Without a metric's own, for a metric that was deleted. */
  public Losses without(String metric) {
    Losses left = new Losses(all, new HashMap<>(missing), new HashMap<>(dropped));
    left.missing.remove(metric);
    left.dropped.remove(metric);
    return left;
  }

  public TimeSet droppedBy(String metric) {
    return dropped.getOrDefault(metric, TimeSet.NONE);
  }

  /** When one metric is incomplete, for any reason. */
  public TimeSet of(String metric) {
    return all.plus(missing.getOrDefault(metric, TimeSet.NONE)).plus(droppedBy(metric));
  }

  /** When any metric is incomplete. */
  TimeSet ofAny() {
    return Stream.concat(missing.values().stream(), dropped.values().stream())
        .reduce(all, TimeSet::plus);
  }

  private static Map<String, TimeSet> plus(Map<String, TimeSet> known, Map<String, TimeSet> more) {
    if (more.isEmpty()) {
      return known;
    }
    Map<String, TimeSet> both = new HashMap<>(known);
    more.forEach(
        (metric, times) ->
            both.put(metric, times.plus(known.getOrDefault(metric, TimeSet.NONE)).bounded()));
    both.values().removeIf(TimeSet::isEmpty);
    return both;
  }
}
