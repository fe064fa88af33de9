package dev.tallyring.store.internal.io;

/**
 * Decodes what a {@link BitWriter} wrote. Valid until its {@link ByteReader} loads something else.
 */
public final class BitReader {
  private static final long WINDOW_MASK = (1L << Packed.MAX_WIDTH) - 1;

  private final ByteReader source;
  private final byte[] bytes;
  private final long endBit;
  private long bit;

  BitReader(ByteReader source, byte[] bytes, int start, int length) {
    this.source = source;
    this.bytes = bytes;
    bit = 8L * start;
    endBit = bit + 8L * length;
  }

  /** Reads unary codes, and adds each, shifted left, to every {@code stride}th place. */
  public void addUnaries(int count, int shift, long[] into, int at, int stride) {
    int place = at;
    int end = at + count * stride;
    // Clearing a word's lowest one takes a single cycle, where a fetch for each code takes ten.
    for (long windowBit = bit; place < end; windowBit += Packed.MAX_WIDTH) {
      for (long ones = window(windowBit); ones != 0 && place < end; ones &= ones - 1) {
        long one = windowBit + Long.numberOfTrailingZeros(ones);
        into[place] += (one - bit) << shift;
        place += stride;
        bit = one + 1;
      }
    }
    check(bit);
  }

  public long getGamma() {
    long window = window(bit);
    int lowBits = Long.numberOfTrailingZeros(window);
    if (2 * lowBits >= Packed.MAX_WIDTH) {
      return getLongGamma();
    }
    bit += 2 * lowBits + 1;
    return (window >>> (lowBits + 1) & ((1L << lowBits) - 1)) | 1L << lowBits;
  }

  private long getLongGamma() {
    int lowBits = 0;
    while ((window(bit++) & 1) == 0) {
      if (++lowBits == Long.SIZE - 1) {
        throw source.damage("a number is out of range");
      }
    }
    long value = 1L << lowBits;
    for (int i = 0; i < lowBits; i++) {
      value |= (window(bit++) & 1) << i;
    }
    return value;
  }

  /** Checks that the last code ended within the bits. */
  public void finish() {
    check(bit);
  }

  private long window(long from) {
    check(from);
    return (long) ByteWriter.LONGS.get(bytes, (int) (from >>> 3)) >>> (from & 7) & WINDOW_MASK;
  }

  private void check(long reached) {
    if (reached > endBit) {
      throw source.damage("a record ends too early");
    }
  }
}
