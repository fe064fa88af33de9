package dev.tallyring.store.internal.run;

import dev.tallyring.store.internal.io.BitReader;
import dev.tallyring.store.internal.io.BitWriter;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.BinCounts;
import dev.tallyring.store.internal.table.BinScale;
import dev.tallyring.store.internal.table.SampleBins;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;

/**
 * The histograms of a block of samples, which follow its columns as gamma codes. A row has the
 * count of its lowest bin, and then the step to each further bin and its count. It needs no header:
 * its minimum says where the bins start, and its maximum where they end.
 */
final class BinCodec {
  private BinCodec() {}

  /** Encodes the bins of all rows. That settles their binning, so it comes before the columns. */
  static void encode(Table rows, BinCounts scratch, BitWriter out) {
    for (int at = 0; at < rows.end(); at += rows.width()) {
      if (SampleBins.areListed(rows, at)) {
        BinCounts bins = SampleBins.settle(rows, at, scratch);
        out.putGamma(bins.count(0));
        for (int i = 1; i < bins.size(); i++) {
          out.putGamma((bins.bin(i) - bins.bin(i - 1)) >> bins.coarseness());
          out.putGamma(bins.count(i));
        }
      }
    }
  }

  /** Gives their bins to all rows of a block, whose columns are decoded. */
  static void decode(ByteReader in, Table rows) {
    BitReader bits = in.getBits();
    for (int at = 0; at < rows.end(); at += rows.width()) {
      SampleBins.startList(rows, at);
      if (!SampleBins.isStorable(SampleBins.binning(rows, at))
          || (SampleBins.areListed(rows, at) && !decodeRow(bits, rows, at))) {
        throw in.damage("a histogram does not fit its row");
      }
    }
    bits.finish();
  }

  private static boolean decodeRow(BitReader bits, Table rows, int at) {
    int coarseness = (int) SampleBins.binning(rows, at);
    int highest = SampleBins.highest(rows, at);
    long left = Shape.SAMPLES.amount(rows.cells(), at);
    int lowest = SampleBins.lowest(rows, at);
    if (lowest < -BinScale.MAX_BIN || highest > BinScale.MAX_BIN) {
      return false;
    }
    for (int bin = lowest; ; ) {
      long count = bits.getGamma();
      SampleBins.append(rows, at, bin, count);
      left -= count;
      if (left <= 0 || bin >= highest) {
        return left == 0 && bin == highest;
      }
      long step = bits.getGamma();
      if (step > (highest - bin) >> coarseness) {
        return false;
      }
      bin += (int) step << coarseness;
    }
  }
}
