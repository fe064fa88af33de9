package dev.tallyring.store.internal.io;

import dev.tallyring.store.DamageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.roaringbitmap.RoaringBitmap;

/**
 * Decodes what {@link ByteWriter} encoded, from a copy of part of a file. Whatever does not fit
 * throws {@link DamageException} with the file and offset. For one thread, and reusable.
 */
public final class ByteReader {
  private byte[] bytes = {};
  private String path = "";
  private long fileOffset;
  private int position;
  private int limit;

  /** Starts on a part of {@code source}. */
  public ByteReader load(ByteSource source, long offset, long length) {
    if (length < 0 || length + Long.BYTES > bytes.length) {
      source.checkRange(offset, length);
      // Numbers are fetched eight bytes at a time, whatever their width.
      bytes = new byte[(int) length + Long.BYTES];
    }
    source.read(offset, bytes, (int) length);
    path = source.path();
    fileOffset = offset;
    position = 0;
    limit = (int) length;
    return this;
  }

  /** Starts on a part that ends with its own checksum. */
  public ByteReader loadChecked(ByteSource source, long offset, long length) {
    return loadChecked(source, offset, length, new CRC32C());
  }

  /** The same with a fresh checksum of another kind. */
  public ByteReader loadChecked(ByteSource source, long offset, long length, Checksum crc) {
    load(source, offset, length);
    limit -= Integer.BYTES;
    if (limit < 0 || ByteWriter.checksum(crc, bytes, 0, limit) != (int) longAt(limit)) {
      throw damage("the checksum does not match");
    }
    return this;
  }

  public boolean hasMore() {
    return position < limit;
  }

  /** The offset in the file of the next byte. */
  public long offset() {
    return fileOffset + position;
  }

  public int getByte() {
    return bytes[skip(Byte.BYTES)] & 0xFF;
  }

  public int getInt() {
    return (int) longAt(skip(Integer.BYTES));
  }

  public long getLong() {
    return longAt(skip(Long.BYTES));
  }

  public long getVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = getByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw damage("a number does not end");
  }

  /** A varint from 0 to {@code max}. */
  public long getAtMost(long max) {
    long value = getVarint();
    if (value < 0 || value > max) {
      throw damage("a number is out of range");
    }
    return value;
  }

  /** A varint that counts things still to come, each of a byte or more. */
  public int getCount() {
    return (int) getAtMost(limit - position);
  }

  /** The one of {@code choices} whose index is the next varint. */
  public <T> T getChoice(T[] choices) {
    return choices[(int) getAtMost(choices.length - 1)];
  }

  public long getZigzag() {
    long value = getVarint();
    return (value >>> 1) ^ -(value & 1);
  }

  public byte[] getBlob() {
    return getBytes(getCount());
  }

  public byte[] getBytes(int length) {
    int from = skip(length);
    return Arrays.copyOfRange(bytes, from, position);
  }

  public String getText() {
    return new String(getBlob(), StandardCharsets.UTF_8);
  }

  public RoaringBitmap getBitmap() {
    byte[] blob = getBlob();
    RoaringBitmap bitmap = new RoaringBitmap();
    try {
      bitmap.deserialize(ByteBuffer.wrap(blob));
      if (bitmap.validate() && (bitmap.isEmpty() || bitmap.last() >= 0)) {
        return bitmap;
      }
    } catch (IOException | RuntimeException e) {
      // Reported below, like a bitmap that parses and makes no sense.
    }
    throw damage("a bitmap is malformed");
  }

  /** Passes over {@code count} packed numbers, and returns a view of them. */
  public Packed getPacked(int count, long base, int width) {
    if (width > Packed.MAX_WIDTH && width != Long.SIZE) {
      throw damage("a column has an impossible width");
    }
    return new Packed(bytes, skip((count * width + 7) / 8), base, width);
  }

  /** Passes over a blob of bits, and returns a view of them. */
  public BitReader getBits() {
    int length = getCount();
    return new BitReader(this, bytes, skip(length), length);
  }

  /** Goes back to the start of what was loaded. */
  public ByteReader rewind() {
    position = 0;
    return this;
  }

  /**
   * Passes over {@code length} bytes, backwards if negative, and returns where they start in what
   * was loaded.
   */
  public int skip(int length) {
    if (length > limit - position) {
      throw damage("a record ends too early");
    }
    position += length;
    return position - length;
  }

  /** The exception to throw for a fault at the present offset. */
  public DamageException damage(String what) {
    return new DamageException(path, offset(), what);
  }

  private long longAt(int index) {
    return (long) ByteWriter.LONGS.get(bytes, index);
  }
}
