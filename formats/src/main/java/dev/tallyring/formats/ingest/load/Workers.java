package dev.tallyring.formats.ingest.load;

import dev.tallyring.formats.ingest.input.Chunk;
import dev.tallyring.formats.ingest.input.Chunker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shares the chunks of one text out among threads, and adds up their counts in the text's order.
 */
final class Workers {
  /** A worker's batch, chunk and cache, with room to spare for the commit. */
  private static final long HEAP_BYTES_EACH = 48L << 20;

  private static final int MAX_THREADS = 32;

  /** Hears how far the text has been read. */
  interface Listener {
    void update(long rawBytes, long lines);
  }

  private final Chunker chunker;
  private final boolean skipBad;
  private final Listener listener;
  private final Counts total = new Counts();
  private final Map<Long, Counts> waiting = new HashMap<>();
  private long nextSequence;
  private @Nullable Chunk tail;
  private @Nullable Throwable failure;
  private volatile boolean stopped;

  Workers(Chunker chunker, boolean skipBad, Listener listener) {
    this.chunker = chunker;
    this.skipBad = skipBad;
    this.listener = listener;
  }

  /** How many threads the machine and the heap have room for. */
  static int threads() {
    Runtime runtime = Runtime.getRuntime();
    long room = Math.min(MAX_THREADS, runtime.maxMemory() / HEAP_BYTES_EACH);
    return (int) Math.max(1, Math.min(runtime.availableProcessors(), room));
  }

  /**
   * Feeds all whole records, the first feeder on this thread. After a bad line the chunks before it
   * are still finished, so the first fault of the result is the first of the text.
   */
  Counts run(List<Feeder> feeders) throws IOException {
    List<Thread> threads = new ArrayList<>();
    try {
      for (Feeder feeder : feeders.subList(1, feeders.size())) {
        Thread thread = new Thread(() -> work(feeder), "tallyring-import-" + threads.size());
        thread.start();
        threads.add(thread);
      }
      work(feeders.get(0));
    } finally {
      stopped = true;
      threads.forEach(Workers::await);
    }
    return result();
  }

  /** What follows the last whole record, if anything does. */
  synchronized @Nullable Chunk tail() {
    return tail;
  }

  private void work(Feeder feeder) {
    try {
      Chunk chunk = new Chunk();
      while (!stopped && chunker.next(chunk)) {
        if (chunk.content() == Chunk.Content.TAIL) {
          keepTail(chunk);
          return;
        }
        add(chunk, feeder.feed(chunk));
      }
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private synchronized void keepTail(Chunk chunk) {
    tail = chunk;
  }

  private synchronized void add(Chunk chunk, Counts counts) {
    if (counts.badLines > 0 && !skipBad) {
      stopped = true;
    }
    waiting.put(chunk.sequence(), counts);
    for (Counts next; (next = waiting.remove(nextSequence)) != null; nextSequence++) {
      total.append(next);
    }
    listener.update(chunk.rawEnd(), total.lines);
  }

  private synchronized void fail(Throwable cause) {
    stopped = true;
    failure = failure == null ? cause : failure;
  }

  private synchronized Counts result() throws IOException {
    if (failure == null || (total.badLines > 0 && !skipBad)) {
      return total;
    } else if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    }
    throw (RuntimeException) failure;
  }

  /** The load may not be closed while a batch is in use, so an interrupt has to wait. */
  private static void await(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
