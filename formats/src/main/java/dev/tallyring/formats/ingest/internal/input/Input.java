package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * The raw bytes of a file or a stream, to be read from the start any number of times and by any
 * thread. All passes see the same bytes: a file ends where it ended when it was opened, and a
 * stream is copied to a temporary file until {@link #lastPass}.
 */
public final class Input implements Closeable {
  private final FileChannel kept;
  private final @Nullable InputStream stream;
  private final boolean ownsStream;
  private long keptBytes;
  private boolean keeping = true;
  private @Nullable Bookmark bookmark;

  private Input(FileChannel kept, @Nullable InputStream stream, boolean ownsStream)
      throws IOException {
    this.kept = kept;
    this.stream = stream;
    this.ownsStream = ownsStream;
    this.keptBytes = kept.size();
  }

  /** Opens a file, or a named pipe. */
  public static Input of(Path path) throws IOException {
    return Files.isRegularFile(path) && Files.size(path) > 0
        ? new Input(FileChannel.open(path), null, false)
        : new Input(temporaryFile(), Files.newInputStream(path), true);
  }

  /** Opens a file that is being written, up to its last line end unless it is packed. */
  public static Input growing(Path path, Bookmark bookmark) throws IOException {
    Input input = new Input(FileChannel.open(path), null, false);
    try {
      input.bookmark = bookmark;
      input.endAtLastLine();
      return input;
    } catch (IOException e) {
      input.close();
      throw e;
    }
  }

  private synchronized void endAtLastLine() throws IOException {
    byte[] start = newPass().readNBytes(2);
    if (Ascii.startsWith(start, 0, start.length, "\37\213")) {
      return;
    }
    // In UTF-16 with the low byte first, a zero belongs to the line feed.
    int after = Ascii.startsWith(start, 0, start.length, "\377\376") ? 1 : 0;
    byte[] block = new byte[1 << 12];
    for (long end = keptBytes - after, from; end > 0; end = from) {
      from = Math.max(0, end - block.length);
      int count = Math.max(0, kept.read(ByteBuffer.wrap(block, 0, (int) (end - from)), from));
      int length = Ascii.afterLastLine(block, 0, count);
      if (length > 0) {
        keptBytes = from + length + after;
        return;
      }
    }
    keptBytes = 0;
  }

  /** Where the last reading ended, if the file is followed; or else null. */
  public @Nullable Bookmark bookmark() {
    return bookmark;
  }

  /** Reads a stream, and leaves it open. */
  public static Input of(InputStream stream) throws IOException {
    return new Input(temporaryFile(), stream, false);
  }

  /** A file that only this user can read, and that goes when it is closed or the process dies. */
  public static FileChannel temporaryFile() throws IOException {
    return FileChannel.open(
        Files.createTempFile("tallyring", ".tmp"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Says that one more pass will be made at most, so that a stream need not be kept. */
  public synchronized void lastPass() {
    keeping = false;
  }

  /** Whether another pass can be made. */
  public synchronized boolean canReread() {
    return stream == null || keeping;
  }

  boolean isStream() {
    return stream != null;
  }

  private synchronized long keptBytes() {
    return keptBytes;
  }

  Pass newPass() {
    return new Pass();
  }

  private synchronized int read(long position, byte[] into, int offset, int length)
      throws IOException {
    if (position < keptBytes) {
      int wanted = (int) Math.min(length, keptBytes - position);
      int count = kept.read(ByteBuffer.wrap(into, offset, wanted), position);
      if (count < 0) {
        throw new IOException("the file shrank meanwhile");
      }
      return count;
    }
    int count = stream == null ? -1 : stream.read(into, offset, length);
    if (count > 0 && keeping) {
      ByteBuffer copy = ByteBuffer.wrap(into, offset, count);
      while (copy.hasRemaining()) {
        keptBytes += kept.write(copy, keptBytes);
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    try (kept) {
      if (ownsStream && stream != null) {
        stream.close();
      }
    }
  }

  /** One reading from the start. */
  final class Pass extends BlockStream {
    private long position;

    long position() {
      return position;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = Input.this.read(position, into, offset, length);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public long skip(long count) throws IOException {
      long skipped = Math.min(count, keptBytes() - position);
      if (skipped <= 0) {
        return super.skip(count);
      }
      position += skipped;
      return skipped;
    }
  }
}
