package dev.tallyring.store.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** A whole file, mapped read-only. */
final class MappedBytes extends ByteSource {
  /** A buffer cannot pass 2 GB, and a segment can. */
  private static final int PIECE_BYTES = 1 << 30;

  private final long size;
  private final ByteBuffer[] pieces;
  private final Mapper.Scope scope;

  MappedBytes(String path, FileChannel channel, Mapper mapper) throws IOException {
    super(path);
    size = channel.size();
    pieces = new ByteBuffer[(int) ((size + PIECE_BYTES - 1) / PIECE_BYTES)];
    scope = mapper.newScope();
    try {
      for (int i = 0; i < pieces.length; i++) {
        long offset = (long) i * PIECE_BYTES;
        pieces[i] = scope.map(channel, offset, Math.min(PIECE_BYTES, size - offset));
      }
    } catch (IOException | RuntimeException e) {
      scope.unmap();
      throw e;
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long offset, byte[] into, int length) {
    checkRange(offset, length);
    try {
      for (int done = 0; done < length; ) {
        ByteBuffer piece = pieces[(int) ((offset + done) / PIECE_BYTES)];
        int start = (int) ((offset + done) % PIECE_BYTES);
        int count = Math.min(length - done, piece.capacity() - start);
        piece.get(start, into, done, count);
        done += count;
      }
    } catch (InternalError e) {
      // This is how the JVM reports a page that the file no longer has, or the disk cannot read.
      throw damage(offset, "it cannot be read");
    }
  }

  @Override
  public ByteBuffer view(long offset, int length) {
    checkRange(offset, length);
    int start = (int) (offset % PIECE_BYTES);
    if (length == 0 || length > PIECE_BYTES - start) {
      return super.view(offset, length);
    }
    return pieces[(int) (offset / PIECE_BYTES)].slice(start, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  protected void free() {
    scope.unmap();
  }
}
