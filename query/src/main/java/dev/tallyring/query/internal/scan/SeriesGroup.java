package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Selection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The series that share their values of the labels that a query groups by. */
public record SeriesGroup(Map<String, String> labels, Selection series) {
  /** The groups of {@code series}, sorted by the first key, then by the second, and so on. */
  public static Sequence<SeriesGroup> split(Selection series, List<String> keys) {
    Sequence<SeriesGroup> groups = Sequence.of(new SeriesGroup(Map.of(), series));
    for (String key : keys) {
      groups = groups.flatMap(group -> group.split(key));
    }
    return groups;
  }

  private Sequence<SeriesGroup> split(String key) {
    var parts = series.groupBy(key).entrySet().iterator();
    return () -> {
      if (!parts.hasNext()) {
        return null;
      }
      Map.Entry<String, Selection> part = parts.next();
      Map<String, String> longer = new LinkedHashMap<>(labels);
      longer.put(key, part.getKey());
      return new SeriesGroup(Collections.unmodifiableMap(longer), part.getValue());
    };
  }
}
