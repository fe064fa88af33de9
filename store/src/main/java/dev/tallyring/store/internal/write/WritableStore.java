package dev.tallyring.store.internal.write;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Health;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Spans;
import dev.tallyring.store.Store;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.read.Snapshots;
import dev.tallyring.store.internal.record.Handles;
import dev.tallyring.store.internal.state.Backup;
import dev.tallyring.store.internal.state.Checkpoint;
import dev.tallyring.store.internal.state.View;
import dev.tallyring.store.internal.tiers.Eraser;
import dev.tallyring.store.internal.write.commit.Change;
import dev.tallyring.store.internal.write.load.Load;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.roaringbitmap.RoaringBitmap;

/** A {@link Writer} behind the public interface. */
public final class WritableStore implements Store {
  /** Each job that ends without closing leaves a journal, and may not live until the first seal. */
  private static final int MAX_INHERITED_JOURNALS = 3;

  private final Writer writer;
  private final long writtenBeforeOpening;
  private final Handles handles;
  private final Maintenance maintenance;
  private final Snapshots snapshots = new Snapshots();
  private final Set<Load> loads = ConcurrentHashMap.newKeySet();
  private final Object closing = new Object();

  @GuardedBy("loads")
  private boolean closed;

  private WritableStore(Writer writer, WriterSettings settings, long writtenBeforeOpening) {
    this.writer = writer;
    this.writtenBeforeOpening = writtenBeforeOpening;
    handles = new Handles(writer.backlog(), writer.clock());
    maintenance = new Maintenance(writer, settings);
    maintenance.afterEachRound(snapshots::endAbandoned);
  }

  public static Store open(Disk disk, WriterSettings settings) {
    long writtenBeforeOpening = disk.writtenBytes();
    Writer writer =
        Recovery.open(
            disk,
            settings,
            damage -> {
              throw damage;
            });
    try {
      Checkpoint checkpoint = writer.checkpoint();
      if (!settings.policy().apply(checkpoint.policy()).equals(checkpoint.policy())
          || writer.registry().maxSeries() != checkpoint.maxSeries()) {
        writer.rewrite(keeping(settings.policy()));
      }
      if (writer.head().journals().size() > MAX_INHERITED_JOURNALS) {
        writer.rewriter().sealIfDue(() -> {});
      }
      WritableStore store = new WritableStore(writer, settings, writtenBeforeOpening);
      if (settings.withThread()) {
        store.maintenance.startThread();
      }
      return store;
    } catch (RuntimeException | Error e) {
      writer.abandon();
      throw e;
    }
  }

  @Override
  public Counter counter(String name, String... labels) {
    return handles.counter(name, labels);
  }

  @Override
  public Gauge gauge(String name, String... labels) {
    return handles.gauge(name, labels);
  }

  @Override
  public Spans spans(String name, String... labels) {
    return handles.spans(name, labels);
  }

  @Override
  public BulkLoad bulkLoad() {
    synchronized (loads) {
      checkOpen();
      Load load = new Load(writer.loadTarget(), loads::remove);
      loads.add(load);
      return load;
    }
  }

  @Override
  public Snapshot snapshot() {
    return snapshots.of(view());
  }

  private View view() {
    writer.readClock();
    writer.backlog().drain();
    return writer.head().view();
  }

  @Override
  public void flush() {
    writer.flush(false);
  }

  @Override
  public void sync() {
    writer.flush(true);
  }

  @Override
  public void maintain() {
    maintenance.round();
  }

  @Override
  public Registration afterMaintenance(Runnable task) {
    return maintenance.afterEachRound(task);
  }

  @Override
  public void keep(Retention retention) {
    writer.rewrite(keeping(policy -> policy.with(retention)));
  }

  @Override
  public void keep(RetentionPolicy policy) {
    Objects.requireNonNull(policy);
    writer.rewrite(keeping(unused -> policy));
  }

  private static Change keeping(UnaryOperator<RetentionPolicy> change) {
    return rewrite -> {
      rewrite.keep(change);
      rewrite.seal();
    };
  }

  @Override
  public void delete(Selection series) {
    delete(series, Instant.MIN, Instant.MAX);
  }

  @Override
  public void delete(Selection series, Instant from, Instant to) {
    if (to.isBefore(from)) {
      throw new IllegalArgumentException(
          "The range ends at " + to + ", before it starts at " + from + ".");
    }
    RoaringBitmap ids = snapshots.idsOf(series);
    long fromSecond = edge(from);
    long toSecond = edge(to);
    writer.rewrite(
        rewrite -> {
          rewrite.seal();
          Catalog catalog = writer.registry().catalog();
          MetricName metric = catalog.metric(series.metric().name());
          if (metric != null && fromSecond < toSecond) {
            RoaringBitmap others = catalog.seriesBut(metric.id(), ids);
            rewrite.erase(new Eraser(metric, ids, others, fromSecond, toSecond));
          }
        });
  }

  /** A second belongs to a range if its start does. */
  private static long edge(Instant instant) {
    long second = instant.getEpochSecond() + Integer.signum(instant.getNano());
    return Math.max(0, Math.min(second, Snapshot.END_OF_TIME_SECOND));
  }

  @Override
  public void backup(Path directory) {
    Backup.copy(view(), Disk.at(directory));
  }

  @Override
  public Health health() {
    Registry registry = writer.registry();
    return new Health(
        Optional.ofNullable(writer.head().failures().worst()),
        writer.backlog().dropped(),
        writer.backlog().rejectedSamples(),
        registry.overflowedLookups(),
        registry.seriesCount(),
        registry.maxSeries(),
        writer.head().bufferedBytes(),
        writer.disk().writtenBytes() - writtenBeforeOpening);
  }

  @Override
  public InstantSource clock() {
    return writer.clock().source();
  }

  @Override
  public void close() {
    // Outside the lock: both may meet the host's code, which may be closing the store too.
    maintenance.stop();
    writer.readClock();
    synchronized (closing) {
      synchronized (loads) {
        if (closed) {
          return;
        }
        closed = true;
      }
      try {
        loads.forEach(Load::close);
        writer.close();
      } finally {
        snapshots.close();
      }
    }
  }

  @GuardedBy("loads")
  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The store is closed.");
    }
  }
}
