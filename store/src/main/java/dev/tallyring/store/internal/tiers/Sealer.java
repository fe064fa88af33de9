package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.TimeSet;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.roaringbitmap.RoaringBitmap;

/**
 * Turns fresh writes into segments, downsamples them, and lets the oldest windows go. It only adds
 * segments, each as small as what changed; the {@link Compactor} merges them. For one use.
 */
public final class Sealer {
  /** Past this many windows, a day of seconds shares a file, which keeps mappings few. */
  private static final int MAX_HOURLY_FILES = 2_048;

  private final SealSchedule schedule;
  private final SegmentWriter out;
  private final Map<Integer, Expiry> expiries = new TreeMap<>();
  private final Map<Integer, ByTier<MetricLayers.Pending>> pending = new HashMap<>();

  private Sealer(SealSchedule schedule, SegmentWriter out) {
    this.schedule = schedule;
    this.out = out;
  }

  /** Some runs, and where their rows lie. */
  public record Writes(List<SortedRun> runs, Footprint footprint) {}

  /**
   * Seals {@code writes}. Nothing is committed: the result only refers to new files.
   *
   * @param retentionOf by the metric's id
   */
  public static Rings seal(
      Rings rings,
      Writes writes,
      IntFunction<Retention> retentionOf,
      SealSchedule schedule,
      SegmentWriter out)
      throws IOException {
    Sealer sealer = new Sealer(schedule, out);
    Footprint footprint = writes.footprint();
    Set<Integer> metrics = new HashSet<>(footprint.extents().keySet());
    // A ring can overflow without a write only if its retention shrank or the clock moved into its
    // future.
    rings
        .states()
        .forEach(
            (metric, state) -> {
              if (schedule.eager() || state.isStale()) {
                metrics.add(metric);
              }
            });
    for (int metric : metrics) {
      ByTier<TimeSet> written = ByTier.of(tier -> footprint.times(metric, tier));
      sealer.expiries.put(
          metric,
          Expiry.plan(
              rings.state(metric), written, retentionOf.apply(metric), schedule.nowSecond()));
    }
    return sealer.run(rings, writes);
  }

  /** Lets windows go ahead of their time, by the metric's id. */
  static Rings evict(Rings rings, Map<Integer, Expiry> evictions, long nowSecond, SegmentWriter out)
      throws IOException {
    Sealer sealer = new Sealer(new SealSchedule(nowSecond, nowSecond, false), out);
    sealer.expiries.putAll(evictions);
    return sealer.run(rings, new Writes(List.of(), new Footprint()));
  }

  private Rings run(Rings before, Writes writes) throws IOException {
    Rings rings = land(before, writes.footprint());
    ByTier<List<Area>> due = ByTier.of(tier -> areasDue(tier, before));
    Presence presence = new Presence(writes, due, out::pulse);
    for (Tier tier : Tier.values()) {
      Layers source = new Layers(rings, writes.runs(), writes.footprint(), this::pending);
      // New seconds add to the stored ones, and new summaries replace them.
      Layers read =
          tier == Tier.SECOND
              ? new Layers(
                  rings.replacing(tier, rings.segments(tier), List.of()),
                  writes.runs(),
                  writes.footprint(),
                  this::pending)
              : source;
      List<Segment> written =
          out.write(
              due.get(tier),
              area -> RoaringBitmap.or(read.storedIds(area), presence.idsIn(area)),
              () -> new LayerReader(read, this::leavingSeconds));
      rings = rings.replacing(tier, List.of(), written);
      absorb(tier, due.get(tier));
    }
    return expire(rings, due);
  }

  private ByTier<MetricLayers.Pending> pending(int metric) {
    return Objects.requireNonNull(pending.get(metric));
  }

  private TimeSet leavingSeconds(int metric) {
    return Objects.requireNonNull(expiries.get(metric)).leaving().get(Tier.SECOND);
  }

  /** Works out where the writes land, and counts those windows as held. */
  private Rings land(Rings rings, Footprint footprint) {
    Map<Integer, TierState> states = new HashMap<>();
    expiries.forEach(
        (metric, expiry) -> {
          TierState state = expiry.forLanding(rings.state(metric));
          TimeSet omitted = OmittedMinutes.within(leavingSeconds(metric), rings, metric);
          state = state.withStale(Tier.MINUTE, state.stale().get(Tier.MINUTE).plus(omitted));
          pending.put(metric, MetricLayers.pending(state, footprint, metric));
          for (Tier tier : Tier.values()) {
            state =
                state.withHeld(
                    tier,
                    state.held().get(tier).plus(pending(metric).get(tier).all().windows(tier)));
          }
          states.put(metric, state);
        });
    return rings.with(states);
  }

  /** A window that leaves is not written: the next tier derives its rows as it reads. */
  private TimeSet timesDue(int metric, Expiry expiry, Tier tier, Rings before) {
    MetricLayers.Pending todo = pending(metric).get(tier);
    TimeSet due = todo.own().plus(todo.late());
    if (!todo.derived().isEmpty()) {
      TimeSet scheduled =
          schedule.due(tier, before.state(metric), pending(metric).get(Tier.MINUTE).derived());
      due = due.plus(todo.derived().within(scheduled.plus(expiry.leaving().get(tier.finer()))));
    }
    return due.minus(expiry.leaving().get(tier));
  }

  /** One area for each window with something to write, in time order. */
  private List<Area> areasDue(Tier tier, Rings before) {
    Map<Integer, TimeSet> due = new TreeMap<>();
    expiries.forEach((metric, expiry) -> due.put(metric, timesDue(metric, expiry, tier, before)));
    long horizon = tier == Tier.SECOND ? schedule.horizon() : Long.MAX_VALUE;
    long windowSeconds =
        due.values().stream()
            .reduce(TimeSet.NONE, TimeSet::plus)
            .within(0, horizon)
            .windows(tier)
            .seconds();
    long length =
        windowSeconds / tier.segmentSeconds() > MAX_HOURLY_FILES
            ? Math.max(tier.segmentSeconds(), Tier.DAY.bucketSeconds())
            : tier.segmentSeconds();
    NavigableMap<Long, Area> areas = new TreeMap<>();
    due.forEach(
        (metric, times) -> {
          for (long at = times.nextIn(0, Long.MAX_VALUE); at < Long.MAX_VALUE; ) {
            long fileEnd =
                at >= horizon ? Long.MAX_VALUE : Math.min(horizon, (at / length + 1) * length);
            long end = times.nextOut(at, fileEnd);
            areas.merge(
                fileEnd, new Area(tier, at, end, RoaringBitmap.bitmapOf(metric)), Area::plus);
            at = times.nextIn(end, Long.MAX_VALUE);
          }
        });
    return List.copyOf(areas.values());
  }

  /** Notes that the segments of {@code areas} hold all that was pending there. */
  private void absorb(Tier tier, List<Area> areas) {
    Map<Integer, TimeSet.Builder> done = new HashMap<>();
    for (Area area : areas) {
      for (int metric : area.metrics()) {
        done.computeIfAbsent(metric, unused -> new TimeSet.Builder())
            .add(area.startSecond(), area.endSecond());
      }
    }
    done.forEach(
        (metric, times) ->
            pending.put(
                metric,
                pending(metric).with(tier, pending(metric).get(tier).minus(times.build()))));
  }

  private Rings expire(Rings rings, ByTier<List<Area>> written) {
    Map<Integer, TierState> states = new HashMap<>();
    expiries.forEach(
        (metric, expiry) -> {
          TierState state = rings.state(metric);
          for (Tier tier : Tier.values()) {
            state = state.withStale(tier, pending(metric).get(tier).derived());
          }
          states.put(metric, expiry.applyTo(state));
        });
    Rings left = rings.with(states);
    for (Tier tier : Tier.values()) {
      RoaringBitmap shrunk = new RoaringBitmap();
      expiries.forEach(
          (metric, expiry) -> {
            if (!expiry.leaving().get(tier).isEmpty()) {
              shrunk.add(metric);
            }
          });
      if (tier != Tier.SECOND) {
        written.get(tier).forEach(area -> shrunk.or(area.metrics()));
      }
      left = left.pruned(tier, shrunk);
    }
    return left;
  }
}
