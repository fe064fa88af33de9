package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Chunker;
import java.util.concurrent.Executor;

/**
 * How a text is shared out. The result does not depend on it.
 *
 * @param threads the calling one included
 * @param chunkBytes about how much a thread takes at a time
 * @param inRuns whether to take the quick way where there is one, or one record at a time
 */
public record Sharing(Executor executor, int threads, int chunkBytes, boolean inRuns) {
  /** The calling thread does it all. */
  public static final Sharing ALONE = new Sharing(Runnable::run, 1, Chunker.CHUNK_BYTES, true);

  /** A thread's batch, chunk and cache, with room to spare for the commit. */
  private static final long HEAP_BYTES_EACH = 48L << 20;

  private static final int MAX_THREADS = 32;

  /** As many threads as the machine and the heap have room for. */
  public static Sharing on(Executor executor) {
    Runtime runtime = Runtime.getRuntime();
    long room = Math.min(MAX_THREADS, runtime.maxMemory() / HEAP_BYTES_EACH);
    int threads = (int) Math.max(1, Math.min(runtime.availableProcessors(), room));
    return new Sharing(executor, threads, Chunker.CHUNK_BYTES, true);
  }
}
