package dev.tallyring.formats.ingest.internal.load;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.store.internal.parallel.Parallel;
import java.io.IOException;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Deals the chunks of one text out to feeders, and adds up their counts in the text's order. */
final class ChunkDealer {
  private final Chunker chunker;
  private final boolean skipBad;
  private final ImportProgress progress;

  @GuardedBy("this")
  private final LineCounts total = new LineCounts();

  @GuardedBy("this")
  private final Long2ObjectHashMap<LineCounts> waiting = new Long2ObjectHashMap<>();

  @GuardedBy("this")
  private long nextSequence;

  @GuardedBy("this")
  private long stopAt = Long.MAX_VALUE;

  private volatile @Nullable Chunk tail;
  private volatile boolean stopped;

  ChunkDealer(Chunker chunker, boolean skipBad, ImportProgress progress) {
    this.chunker = chunker;
    this.skipBad = skipBad;
    this.progress = progress;
  }

  /**
   * Feeds all whole records. After a bad line the chunks before it and a few after it are still
   * finished, so the first fault of the result is the first of the text.
   */
  LineCounts run(Sharing sharing, List<Feeder> feeders) throws IOException {
    try {
      new Parallel(sharing.executor(), feeders.size() - 1)
          .share(feeders.size(), () -> job -> work(feeders.get(job)));
    } catch (IOException | BadFile e) {
      if (skipBad || total().badLines == 0) {
        throw e;
      }
    }
    return total();
  }

  /** What follows the last whole record, if anything does. */
  @Nullable Chunk tail() {
    return tail;
  }

  private synchronized LineCounts total() {
    return total;
  }

  private void work(Feeder feeder) throws IOException {
    try {
      Chunk chunk = new Chunk();
      while (!stopped && chunker.next(chunk)) {
        if (chunk.content() == Chunk.Content.TAIL) {
          chunk.endLinesAtZeros();
          tail = chunk;
          return;
        }
        add(chunk, feeder.feed(chunk));
      }
    } finally {
      // The text has ended or this thread has failed, and either holds for the others too.
      stopped = true;
    }
  }

  private synchronized void add(Chunk chunk, LineCounts counts) {
    if (counts.badLines > 0 && !skipBad) {
      stopAt = Math.min(stopAt, counts.faults.get(0).position() + BadLines.LOOKAHEAD_BYTES);
      stopAt = chunk.content() == Chunk.Content.TOO_LONG ? -1 : stopAt;
    }
    if (chunk.offset() + chunk.length() > stopAt) {
      stopped = true;
    }
    waiting.put(chunk.sequence(), counts);
    for (LineCounts next; (next = waiting.remove(nextSequence)) != null; nextSequence++) {
      total.append(next);
    }
    progress.update(chunk.rawEnd(), -1, total.lines);
  }
}
