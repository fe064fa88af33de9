package dev.tallyring.store.internal.table;

import dev.tallyring.store.Entry;
import dev.tallyring.store.Histogram;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row's histogram as fields of an {@link Entry}, and back. The names are part of the format. A
 * row whose bins follow from its minimum and maximum has none of these fields.
 */
final class BinFields {
  /** Present if the scale has dropped. */
  private static final String SCALE = "scale";

  /** 1 if the samples' metric kept no histograms, and 2 if they were stored in format 1. */
  private static final String NO_BUCKETS = "no_buckets";

  private static final String ZERO = "zero_bucket";

  // Each is followed by the bin's index.
  private static final String POSITIVE = "bucket_";
  private static final String NEGATIVE = "negative_bucket_";

  private static final long NO_BIN = Long.MAX_VALUE;

  private BinFields() {}

  static void put(Table rows, int at, Map<String, Number> fields) {
    Histogram histogram = SampleBins.histogram(rows, at);
    if (histogram.status() != Histogram.Status.COMPLETE) {
      fields.put(NO_BUCKETS, SampleBins.binning(rows, at) - SampleBins.OPTED_OUT + 1);
    } else if (SampleBins.areListed(rows, at)) {
      if (histogram.scale() != Histogram.FULL_SCALE) {
        fields.put(SCALE, (long) histogram.scale());
      }
      for (int bin = 0; bin < histogram.size(); bin++) {
        int sign = histogram.sign(bin);
        String name = sign == 0 ? ZERO : (sign < 0 ? NEGATIVE : POSITIVE) + histogram.index(bin);
        fields.put(name, histogram.count(bin));
      }
    }
  }

  /** Gives the one row of {@code row} its bins, and returns whether they fit its other cells. */
  static boolean get(Map<String, Number> fields, Table row) {
    if (fields.containsKey(NO_BUCKETS)) {
      long reason = whole(fields.get(NO_BUCKETS));
      SampleBins.drop(row, 0, SampleBins.OPTED_OUT + (int) reason - 1);
      return reason == 1 || reason == 2;
    }
    long scale = whole(fields.getOrDefault(SCALE, (long) Histogram.FULL_SCALE));
    if (scale > Histogram.FULL_SCALE || scale < Histogram.FULL_SCALE - BinScale.MAX_COARSENESS) {
      return false;
    }
    row.cells()[SampleRows.BINNING] = Histogram.FULL_SCALE - scale;
    return !SampleBins.areListed(row, 0) || getBins(fields, row);
  }

  private static boolean getBins(Map<String, Number> fields, Table row) {
    int coarseness = (int) SampleBins.binning(row, 0);
    int lowest = SampleBins.lowest(row, 0);
    int highest = SampleBins.highest(row, 0);
    long samples = row.cells()[SampleRows.COUNT];
    long left = samples;
    for (Map.Entry<String, Number> field : fields.entrySet()) {
      long bin = binOf(field.getKey(), coarseness);
      if (bin != NO_BIN) {
        long count = whole(field.getValue());
        if (bin < lowest || bin > highest || count < 1 || count > left) {
          return false;
        }
        SampleBins.add(row, 0, (int) bin, count);
        left -= count;
      }
    }
    if (left == samples) {
      // An entry of a version that had no histograms.
      SampleBins.drop(row, 0, SampleBins.FORMAT_1);
      return true;
    }
    BinCounts bins = SampleBins.settle(row, 0, new BinCounts());
    return left == 0
        && bins.bin(0) == SampleBins.lowest(row, 0)
        && bins.bin(bins.size() - 1) == SampleBins.highest(row, 0);
  }

  private static long binOf(String name, int coarseness) {
    boolean negative = name.startsWith(NEGATIVE);
    if (!negative && !name.startsWith(POSITIVE)) {
      return name.equals(ZERO) ? 0 : NO_BIN;
    }
    try {
      int index = Integer.parseInt(name.substring((negative ? NEGATIVE : POSITIVE).length()));
      long bin = BinScale.binOfIndex(index, coarseness);
      if (bin > 0) {
        return negative ? -bin : bin;
      }
    } catch (NumberFormatException e) {
      // Reported below, like an index that no double has.
    }
    throw new IllegalArgumentException("The field " + name + " names no bucket of a histogram.");
  }

  private static long whole(@Nullable Number value) {
    return value instanceof Long whole ? whole : Long.MIN_VALUE;
  }
}
