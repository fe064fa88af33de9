package dev.tallyring.store.internal.write.commit;

import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.Spill;
import java.io.IOException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A file of runs that is created when first needed, and deleted on close. For one thread. */
public final class FileSpill implements Spill, AutoCloseable {
  /** Up to this many bytes of runs are better off on the heap. */
  public static final long HEAP_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 16);

  private final Disk disk;
  private final String name;
  private @Nullable FileSink sink;
  private @Nullable ByteSource source;

  FileSpill(Disk disk, LongSupplier fileNumbers) {
    this.disk = disk;
    name = FileType.SPILL.name(fileNumbers.getAsLong());
  }

  @Override
  public long size() {
    return sink == null ? 0 : sink.size();
  }

  @Override
  public void append(ByteWriter bytes) throws IOException {
    sink().append(bytes);
  }

  @Override
  public SortedRun lastRun(long length) throws IOException {
    return new SortedRun(flushed(), size() - length, length);
  }

  /** Moves a run here from the heap. */
  public SortedRun take(SortedRun run) throws IOException {
    long offset = size();
    append(new ByteWriter().put(run.toArray(), (int) run.length()));
    return run.movedTo(flushed(), offset);
  }

  private FileSink sink() throws IOException {
    if (sink == null) {
      sink = new FileSink(disk.create(name), 0);
    }
    return sink;
  }

  private ByteSource flushed() throws IOException {
    sink().flush();
    if (source == null) {
      source = disk.open(name);
    }
    return source;
  }

  @Override
  public void close() {
    if (source != null) {
      source.release();
      source = null;
    }
    if (sink != null) {
      IoFailures.closeQuietly(sink);
      sink = null;
      IoFailures.closeQuietly(() -> disk.delete(name));
    }
  }
}
