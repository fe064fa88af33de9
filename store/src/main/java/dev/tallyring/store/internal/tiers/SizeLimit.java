package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.TreeMap;

/**
 * Gives up windows until the segments fit into a number of bytes: all seconds before any minutes,
 * and so on. Within a tier it always takes the oldest window of the metric that has most bytes
 * there, so small metrics keep their history longest. For one thread.
 *
 * <p>The future is not summarised, so it cannot shrink. Lest it cost the past its room, it gets
 * only a share, and the metrics that have most of it lose theirs first.
 */
public final class SizeLimit {
  /** When room is short, a segment is written again for this share of dead rows. */
  private static final double DEAD_SHARE = 0.125;

  private static final double FUTURE_SHARE = 0.125;

  private final SegmentWriter out;
  private final long nowSecond;

  public SizeLimit(SegmentWriter out, long nowSecond) {
    this.out = out;
    this.nowSecond = nowSecond;
  }

  public static long bytesOf(Rings rings) {
    return rings.segments().stream().mapToLong(segment -> segment.ref().bytes()).sum();
  }

  /** The rings within {@code bytes}, as far as giving up tiers up to {@code coarsest} gets them. */
  public Rings shrink(Rings rings, long bytes, Tier coarsest) throws IOException {
    if (bytesOf(rings) <= bytes) {
      return rings;
    }
    Compactor thinning = new Compactor(rings, out);
    thinning.thin(ref -> true, DEAD_SHARE);
    Rings left = thinning.rings();
    left = giveUp(left, Tier.DAY, excessFuture(left, (long) (FUTURE_SHARE * bytes)));
    for (Tier tier : Arrays.asList(Tier.values()).subList(0, coarsest.ordinal() + 1)) {
      // Sizes are estimates, and what leaves may first have to be summarised.
      while (bytesOf(left) > bytes) {
        Map<Integer, TimeSet> windows = choose(left, tier, bytesOf(left) - bytes);
        if (windows.isEmpty()) {
          break;
        }
        left = giveUp(left, tier, windows);
      }
    }
    return left;
  }

  private Rings giveUp(Rings rings, Tier tier, Map<Integer, TimeSet> windows) throws IOException {
    if (windows.isEmpty()) {
      return rings;
    }
    Map<Integer, Expiry> evictions = new HashMap<>();
    windows.forEach((metric, each) -> evictions.put(metric, Expiry.of(tier, each)));
    Compactor purging = new Compactor(Sealer.evict(rings, evictions, nowSecond, out), out);
    purging.purge(windows);
    return purging.rings();
  }

  /** By metric, the days to give up so that the future fits. It starts where no load can reach. */
  private Map<Integer, TimeSet> excessFuture(Rings rings, long allowedBytes) {
    long start = Tier.DAY.ceil(nowSecond + 1 + Tier.DAY.bucketSeconds());
    Map<Integer, Long> bytesAhead = new TreeMap<>();
    for (Segment segment : rings.segments(Tier.SECOND)) {
      if (segment.area().endSecond() > start) {
        segment
            .bytesByMetric()
            .forEach(
                (metric, bytes) -> {
                  TimeSet kept =
                      segment.area().times().within(rings.state(metric).kept(Tier.SECOND));
                  bytesAhead.merge(metric, bytesIn(start, Long.MAX_VALUE, kept, bytes), Long::sum);
                });
      }
    }
    List<Map.Entry<Integer, Long>> smallestFirst = new ArrayList<>(bytesAhead.entrySet());
    smallestFirst.sort(Map.Entry.comparingByValue());
    Map<Integer, TimeSet> days = new HashMap<>();
    long sum = 0;
    for (Map.Entry<Integer, Long> each : smallestFirst) {
      sum += each.getValue();
      if (sum > Math.max(0, allowedBytes)) {
        TimeSet hours = rings.state(each.getKey()).kept(Tier.SECOND).within(start, Long.MAX_VALUE);
        days.put(each.getKey(), hours.buckets(Tier.DAY));
      }
    }
    return days;
  }

  /**
   * The part of {@code bytes} that falls into a range, if they are spread evenly over some times.
   */
  private static long bytesIn(long fromSecond, long toSecond, TimeSet times, long bytes) {
    return times.isEmpty()
        ? 0
        : (long) ((double) bytes * times.within(fromSecond, toSecond).seconds() / times.seconds());
  }

  /** One metric's bytes in a tier, by the end of their window or day. */
  private static final class Usage {
    final int metric;
    final NavigableMap<Long, Long> byPieceEnd = new TreeMap<>();
    long bytes;

    Usage(int metric) {
      this.metric = metric;
    }
  }

  private Map<Integer, TimeSet> choose(Rings rings, Tier tier, long excessBytes) {
    PriorityQueue<Usage> largest =
        new PriorityQueue<>(
            Comparator.<Usage>comparingLong(usage -> -usage.bytes)
                .thenComparingInt(usage -> usage.metric));
    largest.addAll(usages(rings, tier));
    Map<Integer, TimeSet> chosen = new HashMap<>();
    for (long freed = 0; freed < excessBytes && !largest.isEmpty(); ) {
      Usage usage = largest.remove();
      Map.Entry<Long, Long> oldest = usage.byPieceEnd.pollFirstEntry();
      if (oldest != null) {
        TimeSet windows = rings.state(usage.metric).held().get(tier).within(0, oldest.getKey());
        chosen.put(usage.metric, windows);
        freed += oldest.getValue();
        usage.bytes -= oldest.getValue();
        largest.add(usage);
      }
    }
    return chosen;
  }

  /** Where the piece ends that would be given up from {@code second} on. */
  private long pieceEnd(Tier tier, long second) {
    long windowEnd = (second / tier.segmentSeconds() + 1) * tier.segmentSeconds();
    // The present window of days is over a year long, and may exceed the limit by itself.
    return tier == Tier.DAY && windowEnd > nowSecond ? tier.ceil(second + 1) : windowEnd;
  }

  private Collection<Usage> usages(Rings rings, Tier tier) {
    // Today's sums must stay, and the future is not summarised.
    long limit = tier == Tier.DAY ? tier.floor(nowSecond) : pieceEnd(tier, nowSecond);
    Map<Integer, Usage> usages = new HashMap<>();
    for (Segment segment : rings.segments(tier)) {
      TimeSet times = segment.area().times().within(0, limit);
      segment
          .bytesByMetric()
          .forEach(
              (metric, bytes) -> {
                TimeSet kept = times.within(rings.state(metric).kept(tier));
                Usage usage = usages.computeIfAbsent(metric, Usage::new);
                for (long at = kept.nextIn(0, limit), end;
                    at < limit;
                    at = kept.nextIn(end, limit)) {
                  end = pieceEnd(tier, at);
                  long share = 1 + bytesIn(at, end, kept, bytes);
                  usage.byPieceEnd.merge(end, share, Long::sum);
                  usage.bytes += share;
                }
              });
    }
    return usages.values();
  }
}
