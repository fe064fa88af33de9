package dev.tallyring.store.internal.read;

import dev.tallyring.store.Coverage;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.MetricName;
import dev.tallyring.store.internal.run.Extent;
import dev.tallyring.store.internal.state.View;
import dev.tallyring.store.internal.tiers.Area;
import dev.tallyring.store.internal.tiers.LayerReader;
import dev.tallyring.store.internal.tiers.Resolutions;
import dev.tallyring.store.internal.tiers.Rings;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.roaringbitmap.RoaringBitmap;

/** A {@link View} behind the public interface. */
final class StoreSnapshot implements Snapshot {
  /** No metric has this id. */
  private static final int ALL_METRICS = 0;

  private final Map<Integer, Resolutions> resolutions = new ConcurrentHashMap<>();
  private final Coverages coverages;
  private final Snapshots owner;
  private final View view;
  private final Snapshots.Lease lease;
  private final LayerReader reader;

  StoreSnapshot(Snapshots owner, View view) {
    this.owner = owner;
    this.view = view;
    coverages = new Coverages(view);
    reader = new LayerReader(view.layers());
    lease = owner.lease(reader, view.contents());
  }

  boolean isFrom(Snapshots snapshots) {
    return owner.equals(snapshots);
  }

  ReadCache cache() {
    return owner.cache();
  }

  /** The view. Whatever touches its files must do so within {@link #reading}. */
  View view() {
    lease.checkOpen();
    return view;
  }

  /** Runs {@code read} while the files are sure to stay, and no other thread reads. */
  <T> T reading(Function<LayerReader, T> read) {
    synchronized (lease) {
      lease.checkOpen();
      try {
        return read.apply(reader);
      } catch (InternalError e) {
        // The JVM may report a failed access to a mapped file some time after it.
        throw new StoreException("A file of the store was cut short, or cannot be read.", e);
      } finally {
        Reference.reachabilityFence(reader);
      }
    }
  }

  /** Those of {@code ids} that may have rows of a tier in a range, which is not empty. */
  RoaringBitmap presentAmong(RoaringBitmap ids, Tier tier, long fromSecond, long toSecond) {
    if (ids.isEmpty()) {
      return new RoaringBitmap();
    }
    RoaringBitmap metric = RoaringBitmap.bitmapOf(view().catalog().metricOf(ids.first()).id());
    Area area = new Area(tier, fromSecond, toSecond, metric);
    RoaringBitmap present = reading(unused -> view.layers().storedIds(area));
    present.or(view.freshIds());
    present.and(ids);
    return present;
  }

  @Override
  public List<Metric> metrics() {
    List<Metric> metrics = new ArrayList<>();
    view()
        .inventory()
        .extents()
        .forEach((id, extent) -> metrics.add(describe(view.catalog().metricOf(id), extent)));
    metrics.sort(Comparator.comparing(Metric::name));
    return Collections.unmodifiableList(metrics);
  }

  @Override
  public Optional<Selection> select(String metric) {
    MetricName name = view().catalog().metric(metric);
    Extent extent = name == null ? null : view.inventory().extents().get(name.id());
    if (name == null || extent == null) {
      return Optional.empty();
    }
    RoaringBitmap series = view.catalog().seriesOf(name.id(), view.inventory().ids());
    return Optional.of(new SeriesSelection(this, name.id(), describe(name, extent), series));
  }

  private static Metric describe(MetricName name, Extent extent) {
    return new Metric(name.name(), name.kind(), extent.firstSecond(), extent.lastSecond());
  }

  @Override
  public Resolution resolutionAt(long second) {
    return resolutions(ALL_METRICS).at(second);
  }

  Resolutions resolutions(int metric) {
    Rings rings = view().layers().rings();
    return resolutions.computeIfAbsent(
        metric,
        id ->
            id == ALL_METRICS
                ? rings.resolutions()
                : rings.resolutions(id, view.catalog().metricOf(id).name()));
  }

  @Override
  public List<Coverage> coverage() {
    return reading(unused -> coverages.ofStore());
  }

  List<Coverage> coverage(int metric) {
    return reading(unused -> coverages.of(metric));
  }

  @Override
  public Retention retention() {
    return retentionPolicy().fallback();
  }

  @Override
  public RetentionPolicy retentionPolicy() {
    return view().contents().checkpoint().policy();
  }

  @Override
  public Optional<byte[]> note(String metric, String key) {
    return reading(unused -> view.contents().notes().get(metric, key));
  }

  @Override
  public void close() {
    lease.end();
  }
}
