package dev.tallyring.formats.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Growing bytes, with the encodings of Protocol Buffers, which Snappy shares. For one thread. */
public final class WireBuffer {
  private byte[] bytes = new byte[256];
  private int size;

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** The low eight bits. */
  public void put(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  public void put(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
  }

  /** Seven bits to a byte, lowest first. */
  public void varint(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  /** The low {@code count} bytes, lowest first. */
  public void fixed(long value, int count) {
    reserve(count);
    for (int i = 0; i < count; i++) {
      bytes[size++] = (byte) (value >>> (8 * i));
    }
  }

  /** UTF-8 after its length. */
  public void text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    varint(encoded.length);
    put(encoded, 0, encoded.length);
  }

  /** Another buffer's bytes after their length. */
  public void nested(WireBuffer other) {
    varint(other.size);
    put(other.bytes, 0, other.size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
