package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Selection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The series that share their values of the labels that a query groups by. */
public record SeriesGroup(Map<String, String> labels, SeriesReader reader) {
  /** The groups of {@code series}, sorted by the first key, then by the second, and so on. */
  public static Sequence<SeriesGroup> split(Selection series, List<String> keys) {
    Sequence<SeriesGroup> groups = Sequence.of(new SeriesGroup(Map.of(), new SeriesReader(series)));
    for (String key : keys) {
      groups = groups.flatMap(group -> group.split(key));
    }
    return groups;
  }

  public Selection series() {
    return reader.series();
  }

  /** Each series as a group with all its labels, the oldest first. */
  public Sequence<SeriesGroup> eachSeries() {
    return Sequence.<Selection>over(series().series().iterator())
        .map(one -> new SeriesGroup(one.labels(), new SeriesReader(one)));
  }

  private Sequence<SeriesGroup> split(String key) {
    return Sequence.<Map.Entry<String, Selection>>over(series().groupBy(key).entrySet().iterator())
        .map(
            part ->
                new SeriesGroup(labelsWith(key, part.getKey()), new SeriesReader(part.getValue())));
  }

  private Map<String, String> labelsWith(String key, String value) {
    if (labels.isEmpty()) {
      return Collections.singletonMap(key, value);
    }
    Map<String, String> longer = new LinkedHashMap<>(labels);
    longer.put(key, value);
    return Collections.unmodifiableMap(longer);
  }
}
