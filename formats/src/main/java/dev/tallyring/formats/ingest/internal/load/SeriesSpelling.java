package dev.tallyring.formats.ingest.internal.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A series in little room.
 *
 * @param labels as {@link #encode} writes them
 */
record SeriesSpelling(String metric, String labels) {
  /**
   * Each key and value after its length and a colon, in the keys' order. Empty ones are no labels.
   */
  static String encode(Map<String, String> labels) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, String> label : new TreeMap<>(labels).entrySet()) {
      if (!label.getValue().isEmpty()) {
        text.append(label.getKey().length()).append(':').append(label.getKey());
        text.append(label.getValue().length()).append(':').append(label.getValue());
      }
    }
    return text.toString();
  }

  Map<String, String> decodedLabels() {
    List<String> parts = new ArrayList<>();
    for (int at = 0; at < labels.length(); ) {
      int start = labels.indexOf(':', at) + 1;
      at = start + Integer.parseInt(labels, at, start - 1, 10);
      parts.add(labels.substring(start, at));
    }
    Map<String, String> decoded = new TreeMap<>();
    for (int i = 0; i < parts.size(); i += 2) {
      decoded.put(parts.get(i), parts.get(i + 1));
    }
    return decoded;
  }
}
