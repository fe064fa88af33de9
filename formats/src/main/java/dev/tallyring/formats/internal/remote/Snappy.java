package dev.tallyring.formats.internal.remote;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Compresses to Snappy's block format. The libraries for it use native code or {@code
 * sun.misc.Unsafe}, which a host on a new JVM would be warned about, and a sender needs only this
 * half.
 *
 * <p>A block is its length, and then literals and copies of earlier bytes. A table of where each
 * four bytes were last seen finds the copies, greedily.
 */
final class Snappy {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int TABLE_BITS = 14;
  private static final int MIN_MATCH = 4;
  private static final int MAX_COPY = 64;
  private static final int MAX_DISTANCE = 0xffff;
  private static final int MAX_SHORT_LITERAL = 60;

  private Snappy() {}

  static byte[] compress(byte[] in) {
    WireBuffer out = new WireBuffer();
    out.varint(in.length);
    int[] lastSeen = new int[1 << TABLE_BITS];
    int written = 0;
    for (int at = 1; at + MIN_MATCH <= in.length; ) {
      int word = (int) INT.get(in, at);
      int slot = (word * 0x9e3779b1) >>> -TABLE_BITS;
      int earlier = lastSeen[slot];
      lastSeen[slot] = at;
      if (at - earlier > MAX_DISTANCE || (int) INT.get(in, earlier) != word) {
        at++;
        continue;
      }
      int length = MIN_MATCH;
      while (at + length < in.length && in[earlier + length] == in[at + length]) {
        length++;
      }
      literal(in, written, at - written, out);
      copy(at - earlier, length, out);
      at += length;
      written = at;
    }
    literal(in, written, in.length - written, out);
    return out.toArray();
  }

  /** Tag 0, with the length less one above it; 63 there says that four bytes of length follow. */
  private static void literal(byte[] in, int from, int length, WireBuffer out) {
    if (length > MAX_SHORT_LITERAL) {
      out.put(63 << 2);
      out.fixed(length - 1, 4);
    } else if (length > 0) {
      out.put((length - 1) << 2);
    }
    out.put(in, from, length);
  }

  /** Tag 2, with the length less one above it, and then two bytes of distance. */
  private static void copy(int distance, int length, WireBuffer out) {
    for (int left = length; left > 0; left -= MAX_COPY) {
      out.put(((Math.min(left, MAX_COPY) - 1) << 2) | 2);
      out.fixed(distance, 2);
    }
  }
}
