package dev.tallyring.store.internal.write.load;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.parallel.Parallel;
import dev.tallyring.store.internal.parallel.StandbyWorkers;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.Merger;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.state.Notes;
import dev.tallyring.store.internal.write.commit.FileSpill;
import dev.tallyring.store.internal.write.commit.Rewrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the runs of its batches, on the heap and then in a spill file, and seals them at once.
 */
public final class Load implements BulkLoad {
  /** A load numbers its samples by their position in the input, which is held below this. */
  static final long MAX_POSITION = 1L << 42;

  private final LoadTarget target;
  private final Consumer<Load> onClose;
  private final long firstArrival;

  @GuardedBy("this")
  private final List<SortedRun> runs = new ArrayList<>();

  @GuardedBy("this")
  private final Footprint footprint = new Footprint();

  @GuardedBy("this")
  private final Notes notes = new Notes();

  private final RestoredRollUps rollUps = new RestoredRollUps();

  /** Steps to take before sealing. */
  @GuardedBy("this")
  private final List<Consumer<Rewrite>> steps = new ArrayList<>();

  @GuardedBy("this")
  private final List<LoadBatch> batches = new ArrayList<>();

  @GuardedBy("this")
  private final FileSpill spill;

  @GuardedBy("this")
  private long heapBytes;

  @GuardedBy("this")
  private @Nullable StoreException failure;

  @GuardedBy("this")
  private boolean committed;

  @GuardedBy("this")
  private boolean closed;

  public Load(LoadTarget target, Consumer<Load> onClose) {
    this.target = target;
    this.onClose = onClose;
    // Nothing is set aside: a commit spends just the numbers that its samples took.
    firstArrival = target.arrivals().get();
    spill = target.rewriter().newSpill();
    target.registry().loadOpened();
  }

  @Override
  public synchronized Batch newBatch() {
    checkOpen();
    LoadBatch batch = new LoadBatch(this, target, firstArrival, rollUps);
    batches.add(batch);
    return batch;
  }

  /** Whether more runs than necessary do no harm yet. */
  synchronized boolean hasFewRuns() {
    checkOpen();
    return runs.size() < Merger.MAX_RUNS / 4;
  }

  /** Takes a run that a batch has sorted. */
  synchronized void add(SortedRun run, Footprint itsFootprint) {
    checkOpen();
    heapBytes += run.length();
    try {
      runs.add(heapBytes > FileSpill.HEAP_BYTES ? spill.take(run) : run);
    } catch (IOException e) {
      failure = IoFailures.of("write to the store", target.path(), e);
      throw failure;
    }
    footprint.add(itsFootprint);
  }

  @Override
  public synchronized void keep(Retention retention) {
    checkOpen();
    steps.add(rewrite -> rewrite.keep(policy -> policy.with(retention)));
  }

  @Override
  public synchronized void keep(String metricGlob, Retention retention) {
    checkOpen();
    steps.add(rewrite -> rewrite.keep(policy -> policy.with(metricGlob, retention)));
  }

  @Override
  public synchronized void adopt(RetentionPolicy other) {
    keep(other.fallback());
    other.rules().forEach(this::keep);
    for (String glob : other.histogramOptOuts()) {
      steps.add(rewrite -> rewrite.keep(own -> own.withoutHistograms(glob)));
    }
    steps.add(
        rewrite ->
            rewrite.keep(own -> own.withMaxBytes(Math.min(own.maxBytes(), other.maxBytes()))));
  }

  @Override
  public synchronized void putNote(String metric, String key, byte[] value) {
    checkOpen();
    notes.put(metric, key, value.clone());
  }

  @Override
  public synchronized void markIncomplete(long fromSecond, long toSecond) {
    checkStretch(fromSecond, toSecond);
    steps.add(rewrite -> rewrite.markLost(TimeSet.between(fromSecond, toSecond)));
  }

  @Override
  public synchronized void markIncomplete(String metric, long fromSecond, long toSecond) {
    checkStretch(fromSecond, toSecond);
    steps.add(rewrite -> rewrite.markLost(metric, TimeSet.between(fromSecond, toSecond)));
  }

  @Override
  public synchronized void markDropped(String metric, long fromSecond, long toSecond) {
    checkStretch(fromSecond, toSecond);
    steps.add(rewrite -> rewrite.markDropped(metric, TimeSet.between(fromSecond, toSecond)));
  }

  private void checkStretch(long fromSecond, long toSecond) {
    checkOpen();
    if (fromSecond < 0 || toSecond < fromSecond || toSecond > Snapshot.END_OF_TIME_SECOND) {
      throw new IllegalArgumentException(
          "The seconds "
              + fromSecond
              + " to "
              + toSecond
              + " are no stretch of the years 1970 to 9999.");
    }
  }

  @Override
  public void commit() {
    target.clock().readOrKeep();
    commitOnce(Parallel.ALONE);
  }

  @Override
  public void commit(Executor executor) {
    target.clock().readOrKeep();
    int helpers = batchCount() - 1;
    try (StandbyWorkers workers = new StandbyWorkers()) {
      workers.borrow(executor, helpers);
      commitOnce(new Parallel(workers, helpers));
    }
  }

  private synchronized int batchCount() {
    return batches.size();
  }

  private synchronized void commitOnce(Parallel parallel) {
    checkOpen();
    try {
      batches.forEach(LoadBatch::finish);
      checkTotals();
      rollUps.describeTo(footprint, target.registry().catalog());
      target.rewriter().rewrite(rewrite -> applyTo(rewrite, parallel));
      committed = true;
      target.arrivals().accumulateAndGet(footprint.nextArrival(), Math::max);
    } finally {
      close();
    }
  }

  private synchronized void applyTo(Rewrite rewrite, Parallel parallel) throws IOException {
    steps.forEach(step -> step.accept(rewrite));
    rewrite.writeWith(parallel);
    rewrite.add(runs, footprint);
    rewrite.putNotes(notes);
    rewrite.refuseIfTooLarge();
    rewrite.seal();
  }

  @GuardedBy("this")
  private void checkTotals() {
    Map<String, Long> balances = new TreeMap<>();
    batches.forEach(
        batch -> batch.balances().forEach((name, sum) -> balances.merge(name, sum, Long::sum)));
    balances.forEach(
        (metric, balance) -> {
          if (balance != 0) {
            throw new IllegalArgumentException(
                "The entries of "
                    + metric
                    + " do not add up to its totals, so some are missing or"
                    + " were changed. Restore all entries of a metric, or none.");
          }
        });
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      for (LoadBatch batch : batches) {
        batch.releaseReservations(committed);
      }
      batches.clear();
      runs.clear();
      spill.close();
      target.registry().loadClosed();
      target.rewriter().retireUnusedSeries();
      onClose.accept(this);
    }
  }

  synchronized void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The load is over, or its store is closed.");
    }
    if (failure != null) {
      throw new StoreException(String.valueOf(failure.getMessage()), failure);
    }
  }
}
