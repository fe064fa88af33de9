package dev.tallyring.formats.internal.remote;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Encodes the body of a request. Its four messages have two fields at most, which is too little to
 * carry a Protocol Buffers library for:
 *
 * <pre>
 * WriteRequest: 1 = TimeSeries...        Label:  1 = name, 2 = value
 * TimeSeries:   1 = Label..., 2 = Sample...   Sample: 1 = double, 2 = epoch milliseconds
 * </pre>
 */
final class WriteRequest {
  /** A tag is the field's number, above three bits that say how it is encoded. */
  private static final int FIRST_NESTED = (1 << 3) | 2;

  private static final int SECOND_NESTED = (2 << 3) | 2;
  private static final int FIRST_DOUBLE = (1 << 3) | 1;
  private static final int SECOND_VARINT = 2 << 3;

  /** A signalling NaN, which a processor might change if it were held as a double. */
  private static final long STALE_BITS = 0x7ff0_0000_0000_0002L;

  private WriteRequest() {}

  /**
   * The compressed request for samples in time order. The series with the oldest sample comes
   * first, since an empty Prometheus refuses what is an hour older than the first that it sees.
   */
  static byte[] encode(List<RemoteSample> samples) {
    IdentityHashMap<RemoteSeries, List<RemoteSample>> bySeries =
        new IdentityHashMap<>(samples.size());
    List<List<RemoteSample>> groups = new ArrayList<>();
    for (RemoteSample sample : samples) {
      List<RemoteSample> group =
          bySeries.computeIfAbsent(sample.series(), it -> new ArrayList<>(2));
      if (group.isEmpty()) {
        groups.add(group);
      }
      group.add(sample);
    }
    WireBuffer request = new WireBuffer();
    WireBuffer series = new WireBuffer();
    WireBuffer leaf = new WireBuffer();
    for (List<RemoteSample> group : groups) {
      group.get(0).series().allLabels().forEach((name, value) -> label(name, value, leaf, series));
      group.forEach(sample -> sample(sample, leaf, series));
      move(FIRST_NESTED, series, request);
    }
    return Snappy.compress(request.toArray());
  }

  private static void label(String name, String value, WireBuffer leaf, WireBuffer series) {
    leaf.put(FIRST_NESTED);
    leaf.text(name);
    leaf.put(SECOND_NESTED);
    leaf.text(value);
    move(FIRST_NESTED, leaf, series);
  }

  private static void sample(RemoteSample sample, WireBuffer leaf, WireBuffer series) {
    double value = sample.value();
    leaf.put(FIRST_DOUBLE);
    leaf.fixed(Double.isNaN(value) ? STALE_BITS : Double.doubleToRawLongBits(value), Long.BYTES);
    leaf.put(SECOND_VARINT);
    leaf.varint(sample.second() * 1_000);
    move(SECOND_NESTED, leaf, series);
  }

  private static void move(int tag, WireBuffer message, WireBuffer parent) {
    parent.put(tag);
    parent.nested(message);
    message.clear();
  }
}
