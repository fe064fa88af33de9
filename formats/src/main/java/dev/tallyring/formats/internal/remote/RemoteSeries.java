package dev.tallyring.formats.internal.remote;

import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A series at the receiver. Its names are legal there.
 *
 * @param labels shared by the buckets of a histogram, and never changed
 * @param bound the value of the label {@code le}, if it is such a bucket
 */
public record RemoteSeries(String name, SortedMap<String, String> labels, @Nullable String bound) {
  /** With the name, in the order that the protocol demands. */
  SortedMap<String, String> allLabels() {
    SortedMap<String, String> all = new TreeMap<>(labels);
    all.put("__name__", name);
    if (bound != null) {
      all.put("le", bound);
    }
    return all;
  }
}
