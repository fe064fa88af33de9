package dev.tallyring.store.internal.io;

import dev.tallyring.store.DamageException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Bytes to read at any offset: a file, a map or an array. Any thread may read while it retains. */
public abstract class ByteSource extends Shared {
  private final String path;

  protected ByteSource(String path) {
    this.path = path;
  }

  /** The first {@code length} bytes of an array that will not change. */
  public static ByteSource of(String path, byte[] array, int length) {
    return new ByteSource(path) {
      @Override
      public long size() {
        return length;
      }

      @Override
      public void read(long offset, byte[] into, int count) {
        checkRange(offset, count);
        System.arraycopy(array, (int) offset, into, 0, count);
      }

      @Override
      protected void free() {}
    };
  }

  /** The size now. */
  public abstract long size();

  /**
   * Copies to {@code into[0, length)}.
   *
   * @throws DamageException if the file ends before that
   */
  public abstract void read(long offset, byte[] into, int length);

  /** A copy of a part. */
  public final byte[] read(long offset, long length) {
    checkRange(offset, length);
    byte[] copy = new byte[(int) length];
    read(offset, copy, copy.length);
    return copy;
  }

  /** A little-endian view of a part, for absolute reads: in place where that is possible. */
  public ByteBuffer view(long offset, int length) {
    return ByteBuffer.wrap(read(offset, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The CRC32C of a part. It works on copies: the intrinsic would crash on a truncated map. */
  public final int checksum(long offset, long length) {
    checkRange(offset, length);
    CRC32C crc = new CRC32C();
    byte[] piece = new byte[(int) Math.min(length, 1 << 16)];
    for (long done = 0; done < length; done += piece.length) {
      int count = (int) Math.min(piece.length, length - done);
      read(offset + done, piece, count);
      crc.update(piece, 0, count);
    }
    return (int) crc.getValue();
  }

  /** How messages name these bytes. */
  public final String path() {
    return path;
  }

  /** The exception to throw for a fault at {@code offset}. */
  public final DamageException damage(long offset, String what) {
    return new DamageException(path, offset, what);
  }

  protected final void checkRange(long offset, long length) {
    long size = size();
    if (offset < 0 || length < 0 || length > Integer.MAX_VALUE - 16 || offset > size - length) {
      throw damage(Math.max(0, Math.min(offset, size)), "the file ends too early");
    }
  }
}
