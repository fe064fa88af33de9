package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.parallel.Parallel;
import dev.tallyring.store.internal.run.RunWriter;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.Spill;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Reads columns of one metric from a source, and appends their rows to a run. For one thread.
 *
 * <p>A month of hours is one segment, so threads cannot share it out as they do those of seconds.
 * They share its series instead: each encodes a stretch of ids as a run on the heap, and since a
 * block does not depend on those before it, these parts are joined as they are.
 */
final class ColumnWriter {
  /** Batches of columns, and rounds of parts, grow while they take less heap than this. */
  private static final int BATCH_BYTES = 1 << 21;

  private static final int FIRST_BATCH = 8;
  private static final int MAX_BATCH = 64;
  private static final int MIN_SERIES_TO_SHARE = 1_000;
  private static final int MAX_PART_SERIES = 1_024;
  private static final int PARTS_PER_THREAD = 4;

  /** The range that is read, and the run that it goes to. */
  record Target(
      SegmentEncoder.Source source,
      long fromSecond,
      long toSecond,
      RunWriter run,
      Runnable pulse) {}

  /** Threads that have no segment of their own to write, and a source for each. */
  record Helpers(Parallel threads, Supplier<SegmentEncoder.Source> newSource) {}

  /** Some series, encoded. There is no run if none has rows. */
  private record Part(RoaringBitmap series, @Nullable SortedRun run) {}

  /** Takes the rows of the column at an index. */
  private interface RowSink {
    void accept(int index, Table rows) throws IOException;
  }

  private final Target target;
  private final MetricName metric;
  private final PeakSeconds peaks;
  private final Table scratch = new Table(Shape.LEVELS);

  /** A writer whose rows have their shares taken at {@code peaks}. */
  ColumnWriter(Target target, MetricName metric, PeakSeconds peaks) {
    this.target = target;
    this.metric = metric;
    this.peaks = peaks;
  }

  /** Writes series, and returns those that have rows. The {@code observer} sees those rows. */
  RoaringBitmap writeSeries(int[] ids, ObjIntConsumer<Table> observer) throws IOException {
    RoaringBitmap written = new RoaringBitmap();
    readEach(
        ids.length,
        index -> SeriesColumn.one(metric.id(), metric.kind(), ids[index]),
        (index, rows) -> {
          if (append(ids[index], rows)) {
            written.add(ids[index]);
            observer.accept(rows, ids[index]);
          }
        });
    return written;
  }

  /** Writes series, with help if they are many, and returns those that have rows. */
  RoaringBitmap shareSeries(int[] ids, Helpers helpers) throws IOException {
    if (helpers.threads().helpers() == 0 || ids.length < MIN_SERIES_TO_SHARE) {
      return writeSeries(ids, (rows, id) -> {});
    }
    RoaringBitmap written = new RoaringBitmap();
    int parts = PARTS_PER_THREAD * (1 + helpers.threads().helpers());
    for (int done = 0, size = FIRST_BATCH; done < ids.length; ) {
      int end = Math.min(ids.length, done + parts * size);
      long heapBytes = 0;
      for (Part part : encodeParts(Arrays.copyOfRange(ids, done, end), size, helpers)) {
        written.or(part.series());
        if (part.run() != null) {
          target.run().append(part.run());
          heapBytes += part.run().length();
        }
      }
      done = end;
      size = nextSize(size, heapBytes, MAX_PART_SERIES);
    }
    return written;
  }

  private Part[] encodeParts(int[] ids, int size, Helpers helpers) throws IOException {
    Part[] parts = new Part[(ids.length + size - 1) / size];
    helpers
        .threads()
        .share(
            parts.length,
            () -> {
              SegmentEncoder.Source source = helpers.newSource().get();
              return job -> {
                int end = Math.min(ids.length, (job + 1) * size);
                parts[job] = encodePart(Arrays.copyOfRange(ids, job * size, end), source);
              };
            });
    return parts;
  }

  private Part encodePart(int[] ids, SegmentEncoder.Source source) throws IOException {
    Spill heap = Spill.onHeap();
    RunWriter run = new RunWriter(target.run().shape(), target.run().tier(), heap);
    Target own = new Target(source, target.fromSecond(), target.toSecond(), run, target.pulse());
    RoaringBitmap series = new ColumnWriter(own, metric, peaks).writeSeries(ids, (rows, id) -> {});
    return new Part(series, series.isEmpty() ? null : heap.lastRun(run.finish()));
  }

  /** Writes the sums of disjoint columns, under the ids from {@code firstId} on. */
  void writeSums(List<SeriesColumn> columns, int firstId) throws IOException {
    readEach(columns.size(), columns::get, (index, rows) -> append(firstId + index, rows));
  }

  /** The sum of all series, in a table of its own. */
  Table readTotal() {
    return read(List.of(SeriesColumn.whole(metric.id(), metric.kind())))[0].copy();
  }

  /** Writes rows under an id, and returns whether there were any. */
  boolean append(int id, Table rows) throws IOException {
    if (rows.isEmpty()) {
      return false;
    }
    Table smallest = rows.shape() == Shape.LEVELS ? Levels.smallestForm(rows, scratch) : rows;
    target.run().append(Table.key(metric.id(), id), smallest);
    return true;
  }

  private void readEach(int count, IntFunction<SeriesColumn> columnAt, RowSink sink)
      throws IOException {
    for (int done = 0, size = FIRST_BATCH; done < count; ) {
      int end = Math.min(count, done + size);
      long heapBytes = handOver(read(columns(done, end, columnAt)), done, sink);
      done = end;
      size = nextSize(size, heapBytes, MAX_BATCH);
    }
  }

  private static int nextSize(int size, long heapBytes, int most) {
    return heapBytes < BATCH_BYTES ? Math.min(most, 2 * size) : Math.max(1, size / 2);
  }

  private static List<SeriesColumn> columns(int from, int to, IntFunction<SeriesColumn> columnAt) {
    List<SeriesColumn> columns = new ArrayList<>(to - from);
    for (int index = from; index < to; index++) {
      columns.add(columnAt.apply(index));
    }
    return columns;
  }

  /** Returns the heap that the rows take. */
  private static long handOver(Table[] batch, int firstIndex, RowSink sink) throws IOException {
    long heapBytes = 0;
    for (int i = 0; i < batch.length; i++) {
      heapBytes += batch[i].heapBytes();
      sink.accept(firstIndex + i, batch[i]);
    }
    return heapBytes;
  }

  private Table[] read(List<SeriesColumn> columns) {
    target.pulse().run();
    return target
        .source()
        .rows(
            target.run().tier(),
            new SeriesGroups(columns),
            target.fromSecond(),
            target.toSecond(),
            peaks);
  }
}
