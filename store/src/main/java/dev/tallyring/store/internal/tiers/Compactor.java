package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.TimeSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.roaringbitmap.RoaringBitmap;

/**
 * Keeps segments few, and free of rows that no longer count, by writing some of them again as one.
 * It changes no answer. For one thread.
 *
 * <p>The segments of a window are merged by size, as in a log-structured tree: the newest ones when
 * together they outweigh the one before them. While the window is open they must do so seven times,
 * so that a row is written again about twice in its hour. Once it has ended a quarter is enough: an
 * hour becomes one file, and a late event stays a small file beside it.
 */
public final class Compactor {
  private static final double OPEN_GROWTH = 7;
  private static final double ENDED_GROWTH = 0.25;

  /** A file costs about this much, however little it holds. */
  private static final long MIN_FILE_BYTES = 8_000;

  /** A tier packs its older segments when it has more than the default retention needs. */
  private static final int UNPACKED_SEGMENTS = 320;

  private static final int PACK_SEGMENTS = 16;

  /** A series of a pack is on the heap at once while it is written. */
  private static final int PACK_BLOCKS = 256;

  private static final int SMALL_BLOCKS = PACK_BLOCKS / 8;

  private final SegmentWriter out;
  private Rings rings;

  public Compactor(Rings rings, SegmentWriter out) {
    this.rings = rings;
    this.out = out;
  }

  public Rings rings() {
    return rings;
  }

  /**
   * Makes what left the day tier lost, and writable again.
   *
   * @return the metrics that lost data
   */
  public RoaringBitmap forgetExpired(Catalog catalog) throws IOException {
    Map<Integer, TimeSet> expired = new HashMap<>();
    rings.states().forEach((metric, state) -> expired.put(metric, state.gone().get(Tier.DAY)));
    expired.values().removeIf(TimeSet::isEmpty);
    purge(expired);
    RoaringBitmap metrics = new RoaringBitmap();
    Map<Integer, TierState> states = new HashMap<>();
    Map<String, TimeSet> missing = new HashMap<>();
    expired.forEach(
        (metric, times) -> {
          metrics.add(metric);
          states.put(metric, rings.state(metric).reopened());
          missing.put(catalog.metricOf(metric).name(), times);
        });
    rings = rings.with(states).with(rings.losses().plusMissing(missing));
    return metrics;
  }

  /** Takes the rows that are gone at some times out of the files, by the metric's id. */
  public void purge(Map<Integer, TimeSet> times) throws IOException {
    for (Tier tier : Tier.values()) {
      Map<Integer, TimeSet> gone = new HashMap<>();
      times.forEach(
          (metric, each) -> gone.put(metric, each.within(rings.state(metric).gone().get(tier))));
      for (Segment segment : rings.segments(tier)) {
        if (!gone.isEmpty() && hasRowsIn(segment, gone)) {
          merge(List.of(segment));
        }
      }
    }
  }

  private static boolean hasRowsIn(Segment segment, Map<Integer, TimeSet> times) {
    Area area = segment.area();
    return segment.ref().allMetrics().stream()
        .anyMatch(
            metric ->
                times
                    .getOrDefault(metric, TimeSet.NONE)
                    .overlaps(area.startSecond(), area.endSecond()));
  }

  /** Writes those segments again of which more than {@code deadShare} belongs to dead metrics. */
  public void thin(Predicate<Segment.Ref> candidate, double deadShare) throws IOException {
    for (Segment segment : rings.segments()) {
      Segment.Ref ref = segment.ref();
      if (!ref.deadMetrics().isEmpty()
          && candidate.test(ref)
          && segment.bytesOf(ref.deadMetrics()) > deadShare * ref.bytes()) {
        mergeIfWhole(List.of(segment));
      }
    }
  }

  /**
   * Merges the segments of each window, and packs small ones of neighbouring windows.
   *
   * @param spareBytes how much may be written beside the old files
   */
  public void compact(SealSchedule schedule, long spareBytes) throws IOException {
    long spare = spareBytes;
    for (Tier tier : Tier.values()) {
      for (List<Segment> parts : byWindow(tier)) {
        boolean open = parts.get(0).area().windowEndSecond() > schedule.nowSecond();
        List<Segment> due = newestToMerge(parts, open ? OPEN_GROWTH : ENDED_GROWTH, spare);
        if (due.size() > 1) {
          spare -= due.stream().mapToLong(segment -> segment.ref().bytes()).sum();
          mergeIfWhole(due);
        }
      }
    }
    packAhead(schedule.horizon());
    packOld(Tier.SECOND);
    packOld(Tier.MINUTE);
  }

  private Collection<List<Segment>> byWindow(Tier tier) {
    Map<Integer, List<Segment>> windows = new TreeMap<>();
    for (Segment segment : rings.segments(tier)) {
      if (segment.area().endSecond() <= segment.area().windowEndSecond()) {
        windows.computeIfAbsent(segment.area().window(), unused -> new ArrayList<>()).add(segment);
      }
    }
    return windows.values();
  }

  private static List<Segment> newestToMerge(List<Segment> parts, double growth, long spareBytes) {
    int from = parts.size();
    long bytes = 0;
    long newerWeight = 0;
    for (int i = parts.size() - 1; i >= 0; i--) {
      long weight = Math.max(MIN_FILE_BYTES, parts.get(i).ref().bytes());
      bytes += parts.get(i).ref().bytes();
      if (newerWeight >= growth * weight && bytes <= spareBytes) {
        from = i;
      }
      newerWeight += weight;
    }
    return parts.subList(from, parts.size());
  }

  /** Each seal that has times ahead of the clock leaves a segment for them. */
  private void packAhead(long horizon) throws IOException {
    List<Segment> ahead =
        rings.segments(Tier.SECOND).stream()
            .filter(segment -> segment.area().endSecond() > horizon)
            .toList();
    if (ahead.size() >= PACK_SEGMENTS) {
      pack(
          ahead.stream().filter(segment -> segment.blocks() <= PACK_BLOCKS / 2).toList(),
          PACK_SEGMENTS / 2);
    }
  }

  /** Sparse metrics keep their windows for years, and each would be a file with a few rows. */
  private void packOld(Tier tier) throws IOException {
    List<Segment> old = new ArrayList<>(rings.segments(tier));
    old.sort(Comparator.comparingLong(segment -> segment.area().startSecond()));
    long packSeconds = Tier.HOUR.segmentSeconds();
    List<Segment> row = new ArrayList<>();
    for (Segment segment : old.subList(0, Math.max(0, old.size() - UNPACKED_SEGMENTS))) {
      long period = segment.area().startSecond() / packSeconds;
      boolean small =
          segment.area().endSecond() <= (period + 1) * packSeconds
              && segment.blocks() <= SMALL_BLOCKS;
      if (!row.isEmpty() && row.get(0).area().startSecond() / packSeconds != period) {
        pack(row, 2);
        row.clear();
      }
      if (small) {
        row.add(segment);
      }
    }
    pack(row, PACK_SEGMENTS);
  }

  /**
   * Merges {@code segments} into full packs, and the rest too if they are at least {@code minRest}.
   */
  private void pack(List<Segment> segments, int minRest) throws IOException {
    int from = 0;
    int blocks = 0;
    for (int i = 0; i < segments.size(); blocks += segments.get(i++).blocks()) {
      if (blocks + segments.get(i).blocks() > PACK_BLOCKS) {
        mergeIfWhole(segments.subList(from, i));
        from = i;
        blocks = 0;
      }
    }
    if (segments.size() - from >= minRest) {
      mergeIfWhole(segments.subList(from, segments.size()));
    }
  }

  private void mergeIfWhole(List<Segment> parts) throws IOException {
    try {
      merge(parts);
    } catch (DamageException e) {
      // Tidying must not stop a seal. Reading or verifying the file reports it.
    }
  }

  private void merge(List<Segment> parts) throws IOException {
    Area area = parts.stream().map(Segment::area).reduce(Area::plus).orElseThrow();
    Layers source = Layers.stored(rings.asSeenBy(parts));
    List<Segment> merged =
        out.write(List.of(area), source::storedIds, () -> new LayerReader(source));
    rings = rings.replacing(area.tier(), parts, merged);
  }
}
