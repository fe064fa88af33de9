package dev.tallyring.store.internal.record;

import dev.tallyring.store.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A series as a caller asks for it.
 *
 * @param labels key, value, key, value
 */
record SeriesRequest(Kind kind, String metric, List<String> labels) {
  static SeriesRequest of(Kind kind, String metric, String... labels) {
    if (labels.length % 2 != 0) {
      throw new IllegalArgumentException(
          "Labels come in pairs of key and value" + given(metric, labels));
    }
    for (String label : labels) {
      if (label == null) {
        throw new NullPointerException("An absent label is \"\", not null" + given(metric, labels));
      }
    }
    return new SeriesRequest(kind, metric, List.of(labels));
  }

  private static String given(String metric, String... labels) {
    return ", and " + metric + " was given " + Arrays.toString(labels) + ".";
  }

  SortedMap<String, String> sortedLabels() {
    SortedMap<String, String> sorted = new TreeMap<>();
    for (int i = 0; i < labels.size(); i += 2) {
      sorted.put(labels.get(i), labels.get(i + 1));
    }
    return sorted;
  }

  /** About how much heap an idle handle with this name keeps. */
  long heapBytes() {
    long bytes =
        switch (kind) {
          case COUNTER, SPAN -> 256;
          case GAUGE -> 1_024;
        };
    for (String text : labels) {
      bytes += 48 + 2L * text.length();
    }
    return bytes;
  }
}
