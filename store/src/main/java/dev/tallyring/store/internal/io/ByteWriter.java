package dev.tallyring.store.internal.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.roaringbitmap.RoaringBitmap;

/** A growing array to encode into, little-endian. {@link ByteReader} is its inverse. */
public final class ByteWriter {
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Numbers are stored eight bytes at a time, whatever their width. */
  private static final int SLACK_BYTES = 16;

  private byte[] bytes = new byte[256];
  private int size;

  public int size() {
    return size;
  }

  /** The array behind the first {@link #size} bytes, until the next write. */
  public byte[] array() {
    return bytes;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public void clear() {
    size = 0;
  }

  public ByteWriter putByte(int value) {
    return putFixed(value, Byte.BYTES);
  }

  public ByteWriter putInt(int value) {
    return putFixed(value, Integer.BYTES);
  }

  public ByteWriter putLong(long value) {
    return putFixed(value, Long.BYTES);
  }

  private ByteWriter putFixed(long value, int length) {
    reserve(length);
    LONGS.set(bytes, size, value);
    size += length;
    return this;
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  public ByteWriter putVarint(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** A varint in which small negative numbers are short too. */
  public ByteWriter putZigzag(long value) {
    return putVarint((value << 1) ^ (value >> 63));
  }

  public ByteWriter put(byte[] source, int length) {
    reserve(length);
    System.arraycopy(source, 0, bytes, size, length);
    size += length;
    return this;
  }

  /** The length as a varint, then the bytes. */
  public ByteWriter putBlob(byte[] blob) {
    return putVarint(blob.length).put(blob, blob.length);
  }

  public ByteWriter putText(String text) {
    return putBlob(text.getBytes(StandardCharsets.UTF_8));
  }

  /** A blob that holds the bitmap in Roaring's portable format. */
  public ByteWriter putBitmap(RoaringBitmap bitmap) {
    RoaringBitmap compact = bitmap.clone();
    compact.runOptimize();
    ByteBuffer buffer = ByteBuffer.allocate(compact.serializedSizeInBytes());
    compact.serialize(buffer);
    return putBlob(buffer.array());
  }

  /** {@code values[i] - base} in {@code width} bits each, lowest first, padded to a whole byte. */
  public void putPacked(long[] values, int from, int to, long base, int width) {
    int length = (int) (((long) (to - from) * width + 7) / 8);
    reserve(length);
    byte[] target = bytes;
    int at = size;
    long word = 0;
    int used = 0;
    for (int i = from; i < to; i++) {
      long value = values[i] - base;
      word |= value << used;
      used += width;
      if (used >= Long.SIZE) {
        LONGS.set(target, at, word);
        at += Long.BYTES;
        used -= Long.SIZE;
        word = used == 0 ? 0 : value >>> (width - used);
      }
    }
    LONGS.set(target, at, word);
    size += length;
  }

  /** The CRC32C of everything written from {@code from} on. */
  public ByteWriter putChecksum(int from) {
    return putChecksum(from, new CRC32C());
  }

  /** The same with a fresh checksum of another kind. */
  public ByteWriter putChecksum(int from, Checksum crc) {
    return putInt(checksum(crc, bytes, from, size - from));
  }

  static int checksum(Checksum crc, byte[] bytes, int from, int length) {
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }

  private void reserve(int length) {
    int needed = Math.addExact(size, length + SLACK_BYTES);
    if (needed > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(needed, bytes.length + (bytes.length >> 1)));
    }
  }
}
