package dev.tallyring.store.internal.io;

/**
 * Numbers of one width above a base, as {@link ByteWriter#putPacked} wrote them. Valid until its
 * {@link ByteReader} loads something else.
 */
public final class Packed {
  /** Wider numbers could span nine bytes, so they are stored as whole longs. */
  public static final int MAX_WIDTH = 56;

  private final byte[] bytes;
  private final int start;
  private final long base;
  private final int width;
  private final long mask;

  Packed(byte[] bytes, int start, long base, int width) {
    this.bytes = bytes;
    this.start = start;
    this.base = base;
    this.width = width;
    mask = width == Long.SIZE ? -1 : (1L << width) - 1;
  }

  /** The sum of the first {@code count} numbers. */
  public long sum(int count) {
    long sum = count * base;
    for (int i = 0; i < count; i++) {
      sum += bitsAt(i) & mask;
    }
    return sum;
  }

  /** Writes the numbers {@code [from, to)} to every {@code stride}th place from {@code at} on. */
  public void copy(int from, int to, long[] into, int at, int stride) {
    for (int i = from, place = at; i < to; i++, place += stride) {
      into[place] = base + (bitsAt(i) & mask);
    }
  }

  /** Adds the numbers {@code [from, to)} to the places from {@code at} on. */
  public void addTo(int from, int to, long[] into, int at) {
    int shift = at - from;
    int i = from;
    if (4 * width <= MAX_WIDTH) {
      // Most counts are small, and fetching costs more than taking apart.
      for (; i < to - 3; i += 4) {
        long bits = bitsAt(i);
        into[i + shift] += base + (bits & mask);
        into[i + shift + 1] += base + ((bits >>>= width) & mask);
        into[i + shift + 2] += base + ((bits >>>= width) & mask);
        into[i + shift + 3] += base + ((bits >>> width) & mask);
      }
    }
    for (; i < to; i++) {
      into[i + shift] += base + (bitsAt(i) & mask);
    }
  }

  /** At least {@link #MAX_WIDTH} bits, from those of a number on. */
  private long bitsAt(int index) {
    int bit = index * width;
    return (long) ByteWriter.LONGS.get(bytes, start + (bit >>> 3)) >>> (bit & 7);
  }
}
