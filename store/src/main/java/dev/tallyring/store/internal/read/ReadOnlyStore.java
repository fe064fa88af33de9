package dev.tallyring.store.internal.read;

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
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.state.Backup;
import dev.tallyring.store.internal.state.Follower;
import dev.tallyring.store.internal.state.View;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/** A {@link Follower} behind the public interface. */
public final class ReadOnlyStore implements Store {
  private final Follower follower;
  private final InstantSource clock;
  private final Snapshots snapshots = new Snapshots();

  /** Opens the store, and fails at once if it cannot be read. */
  public ReadOnlyStore(Disk disk, InstantSource clock) {
    this.clock = clock;
    follower = new Follower(disk);
    follower.view().contents().release();
  }

  @Override
  public Snapshot snapshot() {
    return snapshots.of(follower.view());
  }

  @Override
  public void backup(Path directory) {
    Backup.copy(follower.view(), Disk.at(directory));
  }

  @Override
  public Health health() {
    View view = follower.view();
    view.contents().release();
    int series = view.inventory().ids().getCardinality() - view.inventory().extents().size();
    return new Health(
        Optional.empty(), 0, 0, 0, series, view.contents().checkpoint().maxSeries(), 0, 0);
  }

  @Override
  public InstantSource clock() {
    return clock;
  }

  @Override
  public void close() {
    follower.close();
    snapshots.close();
  }

  @Override
  public Counter counter(String name, String... labels) {
    throw readOnly();
  }

  @Override
  public Gauge gauge(String name, String... labels) {
    throw readOnly();
  }

  @Override
  public Spans spans(String name, String... labels) {
    throw readOnly();
  }

  @Override
  public BulkLoad bulkLoad() {
    throw readOnly();
  }

  @Override
  public void flush() {
    throw readOnly();
  }

  @Override
  public void sync() {
    throw readOnly();
  }

  @Override
  public void maintain() {
    throw readOnly();
  }

  @Override
  public Registration afterMaintenance(Runnable task) {
    throw readOnly();
  }

  @Override
  public void keep(Retention retention) {
    throw readOnly();
  }

  @Override
  public void keep(RetentionPolicy policy) {
    throw readOnly();
  }

  @Override
  public void delete(Selection series) {
    throw readOnly();
  }

  @Override
  public void delete(Selection series, Instant from, Instant to) {
    throw readOnly();
  }

  private static IllegalStateException readOnly() {
    return new IllegalStateException("This store was opened read-only. Use Store.open to write.");
  }
}
