package dev.tallyring.query.internal.derive;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.aggregate.Measure;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Score;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesReader;
import dev.tallyring.query.internal.scan.SeriesSource;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which groups an aggregation answers for, in which order.
 *
 * @param exactness not exact if a group that was left out might belong among them
 */
record GroupChoice(List<SeriesGroup> groups, Exactness exactness) {
  private record Entry(SeriesGroup group, @Nullable Number value, Exactness exactness) {}

  /** The groups of {@code part}, and without series those of {@code whole} that it could have. */
  static List<SeriesGroup> union(SeriesSource part, List<SeriesGroup> whole, List<String> keys) {
    List<SeriesGroup> groups = new ArrayList<>(SeriesGroup.split(part.series(), keys).toList());
    if (keys.isEmpty() || whole.isEmpty()) {
      return groups;
    }
    Set<Map<String, String>> known = new HashSet<>();
    groups.forEach(group -> known.add(group.labels()));
    SeriesReader none = none(part, keys);
    for (SeriesGroup group : whole) {
      if (!known.contains(group.labels()) && part.selector().allows(group.labels())) {
        groups.add(new SeriesGroup(group.labels(), none));
      }
    }
    groups.sort((one, other) -> Arrays.compare(texts(one), texts(other)));
    return groups;
  }

  private static String[] texts(SeriesGroup group) {
    return group.labels().values().toArray(new String[0]);
  }

  /** For each of {@code groups}, the one of {@code source} with the same labels. */
  static List<SeriesGroup> counterparts(
      List<SeriesGroup> groups, SeriesSource source, List<SeriesGroup> own, List<String> keys) {
    if (keys.isEmpty()) {
      return own;
    }
    Map<Map<String, String>, SeriesGroup> byLabels = new HashMap<>();
    own.forEach(group -> byLabels.put(group.labels(), group));
    SeriesReader none = none(source, keys);
    return groups.stream()
        .map(group -> byLabels.getOrDefault(group.labels(), new SeriesGroup(group.labels(), none)))
        .toList();
  }

  private static SeriesReader none(SeriesSource source, List<String> keys) {
    return new SeriesReader(source.series().where(keys.get(0), value -> false));
  }

  /** The groups with the highest value; ties stay in their order, and those without come last. */
  static GroupChoice top(
      int count, List<SeriesGroup> groups, Reading reading, Statistic first, Scope range) {
    List<Entry> entries = new ArrayList<>(groups.size());
    for (SeriesGroup group : groups) {
      reading.nextGroup();
      reading.moveTo(range.from(), range.to());
      Object value = reading.value(first);
      entries.add(
          new Entry(
              group,
              value instanceof Instant time ? Long.valueOf(time.getEpochSecond()) : (Number) value,
              reading.exactness()));
    }
    entries.sort((one, other) -> compare(other.value, one.value));
    int kept = Math.min(count, entries.size());
    // Lost data may have made any group the highest, even one of which nothing is left.
    Exactness exactness = Score.doubtOfRank(range.completeness(range.from(), range.to()));
    for (int i = 0; kept < entries.size() && i < entries.size(); i++) {
      Exactness own = entries.get(i).exactness;
      boolean canOnlyRise = own == Exactness.SECONDS_EXPIRED && first.measure() == Measure.MAX;
      if (i >= kept || !canOnlyRise) {
        exactness = exactness.and(Score.doubtOfRank(own));
      }
    }
    return new GroupChoice(entries.subList(0, kept).stream().map(Entry::group).toList(), exactness);
  }

  /** The groups that have data in the range, or may have had. */
  static GroupChoice withData(List<SeriesGroup> groups, Reading reading, Scope range) {
    List<SeriesGroup> kept = new ArrayList<>();
    for (SeriesGroup group : groups) {
      reading.nextGroup();
      reading.moveTo(range.from(), range.to());
      if (!reading.isKnownEmpty()) {
        kept.add(group);
      }
    }
    return new GroupChoice(kept, Exactness.EXACT);
  }

  private static int compare(@Nullable Number one, @Nullable Number other) {
    if (one == null || other == null) {
      return Boolean.compare(one != null, other != null);
    }
    return one instanceof Long a && other instanceof Long b
        ? Long.compare(a, b)
        : Double.compare(one.doubleValue() + 0.0, other.doubleValue() + 0.0);
  }
}
