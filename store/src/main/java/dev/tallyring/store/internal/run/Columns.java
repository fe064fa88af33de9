package dev.tallyring.store.internal.run;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Packed;
import org.jspecify.annotations.Nullable;

/**
 * The encodings of one column of a block. Each starts with a tag, and the writer picks the
 * smallest. Arithmetic wraps around, so any longs come back as they were.
 */
final class Columns {
  /** A base, a width, and each value less the base. A constant column has width 0. */
  private static final int PACKED = 0;

  /** The first value, then the steps between values, packed. */
  private static final int DELTA = 1;

  /** The index of an earlier column with the same values. */
  private static final int SAME = 2;

  /** Doubles: a power of ten, the values times that, and how many ulps the quotient is off. */
  private static final int DECIMAL = 3;

  /** Sums of decimals miss the nearest decimal by a few ulps, which are cheap to note. */
  private static final int MAX_ULPS_OFF = 32;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** A way to write {@code values[0, count)}, which it may overwrite. */
  interface Encoder {
    void put(ByteWriter out, long[] values, int count);
  }

  private Columns() {}

  static void putSame(ByteWriter out, int earlierColumn) {
    out.putByte(SAME).putVarint(earlierColumn);
  }

  static void putConstant(ByteWriter out, long value) {
    out.putByte(PACKED).putZigzag(value).putByte(0);
  }

  /** Writes {@code values[0, count)}, and may overwrite them. */
  static void putLongs(ByteWriter out, long[] values, int count) {
    if (count > 2 && isProgression(values, count)) {
      // Most columns are, and this spares them the search below.
      long step = values[1] - values[0];
      out.putByte(step == 0 ? PACKED : DELTA).putZigzag(values[0]);
      (step == 0 ? out : out.putZigzag(step)).putByte(0);
      return;
    }
    long min = Longs.min(values, 0, count);
    long max = Longs.max(values, 0, count);
    if (stepWidth(values, count) < width(max - min)) {
      Longs.toSteps(values, count);
      out.putByte(DELTA).putZigzag(values[0]);
      putPacked(out, values, 1, count, Longs.min(values, 1, count), Longs.max(values, 1, count));
    } else {
      putPacked(out.putByte(PACKED), values, 0, count, min, max);
    }
  }

  /** The bits that each value would take as a step from the one before. */
  static int stepWidth(long[] values, int count) {
    long minStep = Long.MAX_VALUE;
    long maxStep = Long.MIN_VALUE;
    for (int i = 1; i < count; i++) {
      minStep = Math.min(minStep, values[i] - values[i - 1]);
      maxStep = Math.max(maxStep, values[i] - values[i - 1]);
    }
    return count > 2 ? width(maxStep - minStep) : Long.SIZE;
  }

  private static boolean isProgression(long[] values, int count) {
    long step = values[1] - values[0];
    for (int i = 2; i < count; i++) {
      if (values[i] - values[i - 1] != step) {
        return false;
      }
    }
    return true;
  }

  private static void putPacked(
      ByteWriter out, long[] values, int from, int to, long min, long max) {
    int width = width(max - min);
    out.putZigzag(min).putByte(width);
    if (width > 0) {
      out.putPacked(values, from, to, min, width);
    }
  }

  private static int width(long range) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(range);
    return bits > Packed.MAX_WIDTH ? Long.SIZE : bits;
  }

  /** Writes the doubles whose bits are {@code bits[0, count)}, and may overwrite them. */
  static void putDoubles(ByteWriter out, long[] bits, int count, Encoder longs) {
    int scale = 0;
    for (int i = 0; i < count && scale < POWERS_OF_TEN.length; ) {
      long off = bits[i] - quotientBits(scaled(bits[i], scale), scale);
      if (off >= -MAX_ULPS_OFF && off <= MAX_ULPS_OFF) {
        i++;
      } else {
        scale++;
      }
    }
    if (scale == POWERS_OF_TEN.length) {
      longs.put(out, bits, count);
      return;
    }
    long[] decimals = new long[count];
    for (int i = 0; i < count; i++) {
      decimals[i] = scaled(bits[i], scale);
      bits[i] -= quotientBits(decimals[i], scale);
    }
    longs.put(out.putByte(DECIMAL).putVarint(scale), decimals, count);
    longs.put(out, bits, count);
  }

  private static long scaled(long bits, int scale) {
    return Math.round(Double.longBitsToDouble(bits) * POWERS_OF_TEN[scale]);
  }

  private static long quotientBits(long decimal, int scale) {
    return Double.doubleToRawLongBits((double) decimal / POWERS_OF_TEN[scale]);
  }

  /** Whether the next {@code columns} each hold one value throughout. It consumes nothing. */
  static boolean areConstant(ByteReader in, int columns) {
    long start = in.offset();
    boolean constant = true;
    for (int i = 0; constant && i < columns; i++) {
      constant = getProgression(in, 0) != null;
    }
    in.skip((int) (start - in.offset()));
    return constant;
  }

  /**
   * Reads a column whose values grow by {@code step}, and returns the first. For another it returns
   * null, and leaves the reader somewhere inside.
   */
  static @Nullable Long getProgression(ByteReader in, int step) {
    if (in.getByte() != (step == 0 ? PACKED : DELTA)) {
      return null;
    }
    long first = in.getZigzag();
    return (step == 0 || in.getZigzag() == step) && in.getByte() == 0 ? first : null;
  }

  /** Reads a column that is plainly packed. For another it is as {@link #getProgression}. */
  static @Nullable Packed getPacked(ByteReader in, int count) {
    return in.getByte() == PACKED ? in.getPacked(count, in.getZigzag(), in.getByte()) : null;
  }

  /** The rows {@code [from, to)} of {@code count}; at least one. */
  record Slice(int count, int from, int to) {
    static Slice all(int count) {
      return new Slice(count, 0, count);
    }

    int rows() {
      return to - from;
    }
  }

  /** Reads a column, and puts a slice of it into the first rows, each {@code stride} cells wide. */
  static void get(ByteReader in, long[] cells, int column, int stride, Slice slice) {
    int tag = in.getByte();
    int rows = slice.rows();
    if (tag == SAME) {
      int earlier = (int) in.getAtMost(column - 1);
      for (int at = 0; at < rows * stride; at += stride) {
        cells[at + column] = cells[at + earlier];
      }
    } else if (tag == DECIMAL) {
      int scale = (int) in.getAtMost(POWERS_OF_TEN.length - 1);
      long[] decimals = new long[rows];
      getLongs(in, in.getByte(), decimals, 0, 1, slice);
      getLongs(in, in.getByte(), cells, column, stride, slice);
      for (int i = 0; i < rows; i++) {
        cells[i * stride + column] += quotientBits(decimals[i], scale);
      }
    } else {
      getLongs(in, tag, cells, column, stride, slice);
    }
  }

  /** As {@link #get}, after the tag of a column of whole numbers. */
  static void getLongs(ByteReader in, int tag, long[] cells, int column, int stride, Slice slice) {
    if (tag == SkewedColumns.RICE || tag == SkewedColumns.PATCHED) {
      SkewedColumns.get(in, tag, cells, column, stride, slice);
      return;
    }
    if (tag != PACKED && tag != DELTA) {
      throw in.damage("a column has the unknown encoding " + tag);
    }
    long first = tag == DELTA ? in.getZigzag() : 0;
    long base = in.getZigzag();
    int width = in.getByte();

    if (width == 0) {
      long step = tag == DELTA ? base : 0;
      long value = tag == DELTA ? first + step * slice.from() : base;
      Longs.fill(cells, column, slice.rows(), stride, value, step);
    } else if (tag == PACKED) {
      in.getPacked(slice.count(), base, width)
          .copy(slice.from(), slice.to(), cells, column, stride);
    } else {
      Packed steps = in.getPacked(slice.count() - 1, base, width);
      steps.copy(slice.from(), slice.to() - 1, cells, column + stride, stride);
      cells[column] = first + steps.sum(slice.from());
      Longs.fromSteps(cells, column, slice.rows(), stride);
    }
  }
}
