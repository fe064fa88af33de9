package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Input;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Puts any number of readings in the order of their times. Each worker sorts what fits in its
 * buffer and writes that run to a temporary file; the runs are merged at the end.
 */
final class ReadingSorter implements Closeable {
  /** Sees readings in order. */
  interface Visitor {
    void visit(long millis, int series, long whole, double fraction);
  }

  private static final int INDEX_BITS = 17;
  private static final int READING_BYTES = 28;
  private static final int MERGE_BYTES = 8 << 20;

  private final int runLength;
  private final List<Buffer> buffers = new ArrayList<>();
  private final List<RunPosition> runs = new ArrayList<>();
  private @Nullable FileChannel file;
  private long fileBytes;

  ReadingSorter() {
    this(1 << INDEX_BITS);
  }

  ReadingSorter(int runLength) {
    this.runLength = runLength;
  }

  /** A worker's way in. */
  synchronized Buffer buffer(int worker) {
    while (buffers.size() <= worker) {
      buffers.add(new Buffer());
    }
    return buffers.get(worker);
  }

  /** Visits all readings, once the workers have finished. */
  synchronized void drain(Visitor visitor) throws IOException {
    int blockReadings =
        Math.max(16, Math.min(4096, MERGE_BYTES / READING_BYTES / (runs.size() + 1)));
    for (Buffer buffer : buffers) {
      runs.add(new RunPosition(buffer.sorted(), 0, 0));
    }
    PriorityQueue<RunPosition> queue =
        new PriorityQueue<>(Comparator.comparingLong(run -> run.millis));
    for (RunPosition run : runs) {
      if (advance(run, blockReadings)) {
        queue.add(run);
      }
    }
    for (RunPosition run; (run = queue.poll()) != null; ) {
      long othersFrom = queue.isEmpty() ? Long.MAX_VALUE : queue.element().millis;
      boolean more;
      do {
        visitor.visit(run.millis, run.block.getInt(), run.block.getLong(), run.block.getDouble());
        more = advance(run, blockReadings);
      } while (more && run.millis <= othersFrom);
      if (more) {
        queue.add(run);
      }
    }
  }

  /** Reads the time of a run's next reading, if it has one. */
  private boolean advance(RunPosition run, int blockReadings) throws IOException {
    if (!run.block.hasRemaining()) {
      if (file == null || run.position == run.end) {
        return false;
      }
      if (run.block.capacity() == 0) {
        run.block = ByteBuffer.allocate(blockReadings * READING_BYTES);
      }
      run.block.clear().limit((int) Math.min(run.block.capacity(), run.end - run.position));
      while (run.block.hasRemaining()) {
        if (file.read(run.block, run.position + run.block.position()) < 0) {
          throw new EOFException("a temporary file has been cut short");
        }
      }
      run.position += run.block.flip().limit();
    }
    run.millis = run.block.getLong();
    return true;
  }

  private synchronized void spill(ByteBuffer run) {
    try {
      file = file != null ? file : Input.temporaryFile();
      long start = fileBytes;
      while (run.hasRemaining()) {
        fileBytes += file.write(run, fileBytes);
      }
      runs.add(new RunPosition(ByteBuffer.allocate(0), start, fileBytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** A place in a run: the rest of a block, and then a range of the file. */
  private static final class RunPosition {
    final long end;
    ByteBuffer block;
    long position;
    long millis;

    RunPosition(ByteBuffer block, long position, long end) {
      this.block = block;
      this.position = position;
      this.end = end;
    }
  }

  /** The readings of one thread that are not yet in a run. */
  final class Buffer {
    private ByteBuffer readings = ByteBuffer.allocate(0);

    /** Each reading's time, above its index. */
    private long[] keys = new long[0];

    private int count;

    void add(long millis, int series, long whole, double fraction) {
      if (count == runLength) {
        spill(sorted());
      } else if (count == keys.length) {
        keys = Arrays.copyOf(keys, Math.min(runLength, 4 * count + 64));
        readings = ByteBuffer.allocate(keys.length * READING_BYTES).put(readings.flip());
      }
      keys[count] = (millis << INDEX_BITS) | count;
      count++;
      readings.putLong(millis).putInt(series).putLong(whole).putDouble(fraction);
    }

    /** Empties the buffer into a run. */
    private ByteBuffer sorted() {
      Arrays.sort(keys, 0, count);
      ByteBuffer run = ByteBuffer.allocate(count * READING_BYTES);
      for (int i = 0; i < count; i++) {
        int index = (int) (keys[i] & ((1 << INDEX_BITS) - 1));
        run.put(readings.array(), index * READING_BYTES, READING_BYTES);
      }
      count = 0;
      readings.clear();
      return run.flip();
    }
  }
}
