package dev.tallyring.store.internal.io;

/** Codes of any length in bits, lowest first. {@link BitReader} is its inverse. Reusable. */
public final class BitWriter {
  private final ByteWriter words = new ByteWriter();
  private long word;
  private int used;

  /**
   * For each of {@code values[0, count)}, less the base and shifted right, that many zero bits and
   * a one.
   */
  public void putUnaries(long[] values, int count, long base, int shift) {
    long bits = word;
    long next = used;
    for (int i = 0; i < count; i++) {
      for (next += (values[i] - base) >>> shift; next >= Long.SIZE; next -= Long.SIZE) {
        words.putLong(bits);
        bits = 0;
      }
      bits |= 1L << next++;
    }
    word = bits;
    used = (int) next;
    put(0, 0);
  }

  /** Elias' gamma code of a positive number: its width less one in unary, then its lower bits. */
  public void putGamma(long value) {
    int lowBits = Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    put(1L << lowBits, lowBits + 1);
    put(value ^ (1L << lowBits), lowBits);
  }

  private void put(long bits, int width) {
    word |= bits << used;
    used += width;
    if (used >= Long.SIZE) {
      words.putLong(word);
      used -= Long.SIZE;
      word = used == 0 ? 0 : bits >>> (width - used);
    }
  }

  /** Writes the bits as a blob, padded with zeros to a whole byte, and starts again. */
  public void moveTo(ByteWriter out) {
    int length = words.size() + (used + 7) / 8;
    out.putVarint(length).put(words.putLong(word).array(), length);
    words.clear();
    word = 0;
    used = 0;
  }
}
