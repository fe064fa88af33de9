package dev.tallyring.store.internal.run;

import dev.tallyring.store.internal.io.BitWriter;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Packed;
import dev.tallyring.store.internal.run.Columns.Slice;

/**
 * Two more encodings of {@link Columns}, for values that are mostly small or mostly the same. They
 * can only be decoded whole.
 */
final class SkewedColumns {
  /** Rice's code: the low bits of each value less the base, packed, then the high ones in unary. */
  static final int RICE = 4;

  /** A base, and two columns: the gaps between the rows that differ from it, and their values. */
  static final int PATCHED = 5;

  /** A sum of a block's values cannot overflow if they span fewer bits than this. */
  private static final int MAX_RICE_WIDTH = 53;

  /** About what the headers of a patched column's two parts take. */
  private static final int PATCH_OVERHEAD_BITS = 64;

  private static final int PROBED_STEPS = 16;

  private SkewedColumns() {}

  /**
   * What a column's values are like.
   *
   * @param common the value that a patched column would have as its base
   * @param excess the sum of the values, each less the minimum
   * @param patches how many are not the common one
   */
  private record Spread(int count, long min, int width, long common, long excess, int patches) {
    static Spread of(long[] values, int count) {
      long min = Longs.min(values, 0, count);
      long max = Longs.max(values, 0, count);
      long common = min < 0 && max >= 0 ? 0 : min;
      long excess = Longs.sum(values, count) - count * min;
      return new Spread(
          count, min, bits(max - min), common, excess, Longs.countOthers(values, count, common));
    }

    /** The best for a geometric distribution is about the logarithm of its mean. */
    int riceShift() {
      return Math.max(0, bits(excess / count) - 1);
    }

    long riceBits() {
      return width < MAX_RICE_WIDTH
          ? count * (riceShift() + 1L) + (excess >> riceShift()) + 16
          : Long.MAX_VALUE;
    }

    long patchedBits() {
      boolean small = width < MAX_RICE_WIDTH && common == min;
      int patchWidth = small ? Math.min(width, bits(excess / patches) + 1) : width;
      return patches * (patchWidth + bits(count / patches) + 1L) + PATCH_OVERHEAD_BITS;
    }
  }

  /** Writes {@code values[0, count)} in about the smallest encoding, and may overwrite them. */
  static void put(ByteWriter out, long[] values, int count) {
    if (Longs.areEqual(values, count)) {
      Columns.putConstant(out, values[0]);
      return;
    }
    Spread spread = Spread.of(values, count);
    if (spread.patchedBits() < spread.riceBits()
        && !isPlainWithin(spread.patchedBits(), values, spread)) {
      putPatched(out, values, spread);
    } else {
      putUnpatched(out, values, spread);
    }
  }

  private static void putUnpatched(ByteWriter out, long[] values, Spread spread) {
    if (isPlainWithin(spread.riceBits(), values, spread)) {
      Columns.putLongs(out, values, spread.count());
    } else {
      putRice(out, values, spread);
    }
  }

  /** Whether a packed or delta column takes no more than this many bits. */
  private static boolean isPlainWithin(long bits, long[] values, Spread spread) {
    int count = spread.count();
    long mostWidth = bits / count;
    // The first few steps mostly show that all of them would be too wide.
    return spread.width() <= mostWidth
        || (Columns.stepWidth(values, Math.min(count, PROBED_STEPS)) <= mostWidth
            && Columns.stepWidth(values, count) <= mostWidth);
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  private static void putRice(ByteWriter out, long[] values, Spread spread) {
    int shift = spread.riceShift();
    out.putByte(RICE).putZigzag(spread.min()).putByte(shift);
    BitWriter high = new BitWriter();
    high.putUnaries(values, spread.count(), spread.min(), shift);
    if (shift > 0) {
      Longs.keepLowBits(values, spread.count(), spread.min(), shift);
      out.putPacked(values, 0, spread.count(), 0, shift);
    }
    high.moveTo(out);
  }

  private static void putPatched(ByteWriter out, long[] values, Spread spread) {
    out.putByte(PATCHED).putZigzag(spread.common()).putVarint(spread.patches());
    for (long[] part : new long[][] {gatherPatches(values, spread), values}) {
      putUnpatched(out, part, Spread.of(part, spread.patches()));
    }
  }

  /** Moves the values that differ to the front, and returns the gaps between their rows. */
  private static long[] gatherPatches(long[] values, Spread spread) {
    long[] gaps = new long[spread.patches()];
    for (int i = 0, patch = 0, next = 0; i < spread.count(); i++) {
      if (values[i] != spread.common()) {
        gaps[patch] = (long) i - next;
        values[patch++] = values[i];
        next = i + 1;
      }
    }
    return gaps;
  }

  /** Reads a column of one of these two encodings, after its tag. */
  static void get(ByteReader in, int tag, long[] cells, int column, int stride, Slice slice) {
    int count = slice.count();
    if (slice.rows() != count) {
      throw in.damage("a column has an encoding that does not suit its block");
    }
    long base = in.getZigzag();
    int shift = tag == RICE ? (int) in.getAtMost(Packed.MAX_WIDTH) : 0;
    if (shift > 0) {
      in.getPacked(count, base, shift).copy(0, count, cells, column, stride);
    } else {
      Longs.fill(cells, column, count, stride, base, 0);
    }
    if (tag == RICE) {
      in.getBits().addUnaries(count, shift, cells, column, stride);
    } else {
      patch(in, cells, column, stride, count);
    }
  }

  private static void patch(ByteReader in, long[] cells, int column, int stride, int count) {
    int patches = (int) in.getAtMost(count);
    long[] pairs = new long[2 * patches];
    for (int part = 0; part < 2; part++) {
      int tag = in.getByte();
      if (patches == 0 || tag == PATCHED) {
        throw in.damage("a column has an encoding that does not suit its block");
      }
      Columns.getLongs(in, tag, pairs, part, 2, Slice.all(patches));
    }
    for (int pair = 0, row = 0; pair < pairs.length; pair += 2, row++) {
      if (pairs[pair] < 0 || pairs[pair] >= count - row) {
        throw in.damage("a number is out of range");
      }
      row += (int) pairs[pair];
      cells[row * stride + column] = pairs[pair + 1];
    }
  }
}
