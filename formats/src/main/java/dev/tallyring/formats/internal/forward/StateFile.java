package dev.tallyring.formats.internal.forward;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tallyring.formats.internal.remote.WireBuffer;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link ForwardState} across kills and power cuts. For one thread at a time.
 *
 * <p>The file is a line that names it, and then records, each after its length and its CRC-32C. The
 * first holds everything, and is put in place by a rename. Later ones hold changes, so a second
 * costs only the series that were busy in it. Once they outweigh the first, the file is written
 * anew. A torn last record is left out, and its window is sent again.
 */
final class StateFile implements Closeable {
  private static final byte[] HEADER = "tallyring forward state 1\n".getBytes(US_ASCII);
  private static final int FRAME_BYTES = 2 * Integer.BYTES;
  private static final long MIN_REWRITE_BYTES = 1 << 20;

  private final Path file;
  private final RandomAccessFile lock;
  private @Nullable FileOutputStream appending;
  private long firstRecordBytes;
  private long appendedBytes;

  /** Takes the file for this forwarder alone, through {@code FILE.lock} beside it. */
  StateFile(Path file) throws IOException {
    this.file = file;
    try {
      lock = new RandomAccessFile(sibling(".lock").toFile(), "rw");
    } catch (IOException e) {
      throw cannotWrite(e);
    }
    boolean locked = false;
    try {
      locked = lock.getChannel().tryLock() != null;
      if (!locked) {
        lock.close();
      }
    } catch (OverlappingFileLockException e) {
      // The holder is in this process, and closing any descriptor of the file would drop its lock.
    }
    if (!locked) {
      throw new IOException(
          "Another forwarder is using " + file + ". Stop it, or give this one its own state file.");
    }
  }

  /** What was last saved; a new state if the file is absent or empty. */
  ForwardState load() throws IOException {
    stopAppending();
    ForwardState state = new ForwardState();
    if (!Files.exists(file) || (Files.isRegularFile(file) && Files.size(file) == 0)) {
      return state;
    }
    byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
    if (!Arrays.equals(HEADER, Arrays.copyOf(bytes, HEADER.length))) {
      throw new IOException(file + " is not a forwarder's state file. Name another.");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(HEADER.length);
    int records = 0;
    for (; in.remaining() >= FRAME_BYTES; records++) {
      int length = in.getInt();
      int expected = in.getInt();
      if (length < 1
          || length > in.remaining()
          || checksum(bytes, in.position(), length) != expected) {
        break;
      }
      state.read(in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN));
      in.position(in.position() + length);
    }
    if (records == 0) {
      throw new IOException(
          file + " is damaged. Delete it to start again, from a time of your choice.");
    }
    return state;
  }

  /** Saves the position alone. It survives a kill, and losing it only repeats more samples. */
  void savePosition(ForwardState state) throws IOException {
    try {
      append(state.position());
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** Saves the position and the totals, safe against power loss. The first save must be this. */
  void save(ForwardState state) throws IOException {
    try {
      FileOutputStream out = appending;
      if (out == null || appendedBytes > Math.max(MIN_REWRITE_BYTES, firstRecordBytes)) {
        rewrite(state);
      } else {
        append(state.changes());
        out.getFD().sync();
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      stopAppending();
    }
  }

  private void rewrite(ForwardState state) throws IOException {
    stopAppending();
    byte[] record = frame(state.everything());
    Path partial = sibling(".partial");
    try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
      out.write(HEADER);
      out.write(record);
      out.getFD().sync();
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    appending = new FileOutputStream(file.toFile(), /* append= */ true);
    firstRecordBytes = record.length;
    appendedBytes = 0;
  }

  private void append(WireBuffer record) throws IOException {
    byte[] framed = frame(record);
    Objects.requireNonNull(appending).write(framed);
    appendedBytes += framed.length;
  }

  private void stopAppending() throws IOException {
    FileOutputStream out = appending;
    appending = null;
    if (out != null) {
      out.close();
    }
  }

  private static byte[] frame(WireBuffer record) {
    byte[] bytes = record.toArray();
    ByteBuffer framed =
        ByteBuffer.allocate(FRAME_BYTES + bytes.length).order(ByteOrder.LITTLE_ENDIAN);
    return framed.putInt(bytes.length).putInt(checksum(bytes, 0, bytes.length)).put(bytes).array();
  }

  private static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  private Path sibling(String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  private IOException cannotWrite(IOException cause) {
    return new IOException(
        "Cannot write the state file " + file + ": " + cause.getMessage() + ".", cause);
  }
}
