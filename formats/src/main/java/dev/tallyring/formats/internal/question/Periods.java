package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which part of a range is kept at which resolution, in words. A metric's stretches can alternate,
 * since an empty hour has lost nothing; this gives the one period of each tier that a user can
 * count on.
 */
public final class Periods {
  private final long fromSecond;
  private final long toSecond;

  /** By tier, the second from which that tier has all of the range. */
  private final long[] wholeFrom = new long[Tier.values().length];

  private long missingFrom = Long.MAX_VALUE;
  private long missingTo;

  /** The periods of all that a metric has. */
  public static Periods of(Selection series) {
    return new Periods(
        List.of(series), series.metric().firstSecond(), series.metric().lastSecond() + 1);
  }

  /** The periods of a range that hold for each of some metrics. */
  public Periods(List<Selection> metrics, long fromSecond, long toSecond) {
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    metrics.forEach(this::add);
  }

  private void add(Selection series) {
    for (long second = fromSecond; second < toSecond; ) {
      Resolution stretch = series.resolutionAt(second);
      long end = Math.min(stretch.endSecond(), toSecond);
      for (int finer = 0; finer < index(stretch.finest()); finer++) {
        wholeFrom[finer] = Math.max(wholeFrom[finer], end);
      }
      if (!stretch.complete()) {
        missingFrom = Math.min(missingFrom, second);
        missingTo = Math.max(missingTo, end);
      }
      second = end;
    }
  }

  /** A sentence on when a metric has data. */
  public static String extent(Selection series, ZoneId zone) {
    Metric metric = series.metric();
    return metric.name()
        + " has data from "
        + between(metric.firstSecond(), metric.lastSecond() + 1, zone)
        + ".";
  }

  public static String between(long fromSecond, long toSecond, ZoneId zone) {
    return Times.iso(fromSecond, zone) + " to " + Times.iso(toSecond, zone);
  }

  /** From when on a tier has all of the range; null if it does not have its end. */
  @Nullable Instant wholeFrom(Tier tier) {
    long second = Math.max(fromSecond, wholeFrom[index(tier)]);
    return second < toSecond ? Instant.ofEpochSecond(second) : null;
  }

  public boolean keepsEverySecond() {
    return wholeFrom[0] <= fromSecond;
  }

  /** A line for each resolution, oldest period first. */
  public List<String> lines(ZoneId zone) {
    List<String> lines = new ArrayList<>();
    long end = toSecond;
    for (Tier tier : Tier.values()) {
      long start = Math.max(fromSecond, wholeFrom[index(tier)]);
      if (start < end) {
        lines.add(0, between(start, end, zone) + " by the " + tier);
      }
      end = start;
    }
    if (missingFrom < missingTo) {
      lines.add(
          between(missingFrom, missingTo, zone) + " may lack data, dropped, expired or damaged");
    }
    return lines;
  }

  private static int index(Tier tier) {
    return List.of(Tier.values()).indexOf(tier);
  }
}
