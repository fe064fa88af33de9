package dev.tallyring.store.internal.io;

/** Codes of any length in bits, lowest first. {@link BitReader} is its inverse. Reusable. */
public final class BitWriter {
  private final ByteWriter words = new ByteWriter();
  private long word;
  private int used;

  /** {@code zeros} zero bits, and a one. */
  public void putUnary(long zeros) {
    long left = zeros;
    for (; left >= Long.SIZE; left -= Long.SIZE) {
      put(0, Long.SIZE);
    }
    put(1L << left, (int) left + 1);
  }

  /** Elias' gamma code of a positive number: its width less one in unary, then its lower bits. */
  public void putGamma(long value) {
    int lowBits = Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    putUnary(lowBits);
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
