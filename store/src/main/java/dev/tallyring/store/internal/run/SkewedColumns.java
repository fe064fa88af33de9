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

  /** Writes {@code values[0, count)} in about the smallest encoding, and may overwrite them. */
  static void put(ByteWriter out, long[] values, int count) {
    put(out, values, count, true);
  }

  private static void put(ByteWriter out, long[] values, int count, boolean mayPatch) {
    long differing = 0;
    for (int i = 1; i < count; i++) {
      differing |= values[i] ^ values[0];
    }
    if (differing == 0) {
      Columns.putLongs(out, values, 1);
      return;
    }
    long min = values[0];
    long max = min;
    for (int i = 1; i < count; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    long common = min < 0 && max >= 0 ? 0 : min;
    long excess = 0;
    int patches = 0;
    for (int i = 0; i < count; i++) {
      excess += values[i] - min;
      long off = values[i] - common;
      patches += (int) ((off | -off) >>> 63);
    }
    int width = bits(max - min);
    boolean small = width < MAX_RICE_WIDTH;
    int shift = riceShift(excess, count);
    long riceBits = small ? count * (shift + 1L) + (excess >> shift) + 16 : Long.MAX_VALUE;
    int patchWidth = small && common == min ? Math.min(width, bits(excess / patches) + 1) : width;
    long patchedBits =
        mayPatch
            ? patches * (patchWidth + bits(count / patches) + 1L) + PATCH_OVERHEAD_BITS
            : Long.MAX_VALUE;
    long mostWidth = Math.min(riceBits, patchedBits) / count;
    // The first few steps mostly show that all of them would be too wide.
    if (width <= mostWidth
        || (Columns.stepWidth(values, Math.min(count, PROBED_STEPS)) <= mostWidth
            && Columns.stepWidth(values, count) <= mostWidth)) {
      Columns.putLongs(out, values, count);
    } else if (riceBits <= patchedBits) {
      putRice(out, values, count, min, shift);
    } else {
      putPatched(out, values, count, common, patches);
    }
  }

  private static int bits(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  /** The best for a geometric distribution is about the logarithm of its mean. */
  private static int riceShift(long sum, int count) {
    return Math.max(0, bits(sum / count) - 1);
  }

  private static void putRice(ByteWriter out, long[] values, int count, long base, int shift) {
    BitWriter high = new BitWriter();
    for (int i = 0; i < count; i++) {
      values[i] -= base;
    }
    high.putUnaries(values, count, shift);
    for (int i = 0; i < count; i++) {
      values[i] &= (1L << shift) - 1;
    }
    out.putByte(RICE).putZigzag(base).putByte(shift);
    if (shift > 0) {
      out.putPacked(values, 0, count, 0, shift);
    }
    high.moveTo(out);
  }

  private static void putPatched(ByteWriter out, long[] values, int count, long base, int patches) {
    long[] gaps = new long[patches];
    for (int i = 0, patch = 0, next = 0; i < count; i++) {
      if (values[i] != base) {
        gaps[patch] = (long) i - next;
        values[patch++] = values[i];
        next = i + 1;
      }
    }
    out.putByte(PATCHED).putZigzag(base).putVarint(patches);
    put(out, gaps, patches, false);
    put(out, values, patches, false);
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
      for (int at = column, end = count * stride; at < end; at += stride) {
        cells[at] = base;
      }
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
