package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The history of one of many groups that is silent in most seconds. Such a group has a few rows in
 * each of many blocks, and its minutes are hardly fewer than its seconds. So where seconds are
 * kept, it reads whole hours of them along with the other groups, and shows them as rows: in place
 * of minutes, and of summaries that only bound them.
 */
public final class SparseTimeline extends Timeline {
  /** A series with data in fewer seconds than one in this many shares its blocks with others. */
  private static final int SECONDS_PER_ROW = 16;

  private final SeriesReader reader;

  private SparseTimeline(Scope scope, SeriesReader reader) {
    super(scope, reader, Detail.SUMMARIES);
    this.reader = reader;
  }

  /** The history of a group that is one of many, and sparse in the range; or else null. */
  public static @Nullable Timeline ifSuitable(Scope scope, SeriesReader reader) {
    if (!reader.isOneOfMany() || scope.addsUpSeries()) {
      return null;
    }
    Density density = new Density();
    // Days are buckets for every kind of metric.
    new SampleTimeline(scope, reader, Detail.SUMMARIES)
        .walk(Tier.DAY, Tier.DAY.floor(scope.from()), Tier.DAY.ceil(scope.to()), density);
    return density.count * SECONDS_PER_ROW <= density.seconds
        ? new SparseTimeline(scope, reader)
        : null;
  }

  @Override
  public boolean hasCheapMinutes() {
    return false;
  }

  @Override
  boolean opens(Buckets buckets, int row, Visitor visitor) {
    return visitor.opens(buckets, row)
        || (!buckets.isExact(row)
            && scope().keepsSeconds(buckets.startSecond(row), buckets.endSecond(row)));
  }

  @Override
  void coverSeconds(long from, long to, Visitor visitor) {
    for (long hour = Tier.HOUR.floor(from); hour < to; hour += Tier.HOUR.bucketSeconds()) {
      scope().deadline().check();
      Buckets rows = reader.readWithOthers(Tier.SECOND, hour, hour + Tier.HOUR.bucketSeconds());
      for (int row = Math.max(0, rowFrom(rows, from) - 1);
          row < rows.size() && rows.startSecond(row) < to;
          row++) {
        long start = Math.max(from, rows.startSecond(row));
        long end = Math.min(to, rows.endSecond(row));
        if (start == rows.startSecond(row) && end == rows.endSecond(row)) {
          visitor.whole(rows, row);
        } else if (start < end) {
          // Only a counter's or a span's rows are longer than a second.
          long[] values = new long[(int) (end - start)];
          Arrays.fill(values, rows.max(row));
          visitor.seconds(start, values, 0, values.length);
        }
      }
    }
  }

  @Override
  public void readLevels(long from, int count, long[] into) {
    Arrays.fill(into, 0, count, 0);
    coverSeconds(
        Math.max(0, from),
        Math.min(from + count, Snapshot.END_OF_TIME_SECOND),
        new Outline() {
          @Override
          protected void stretch(long start, long end, long low, long high) {
            Arrays.fill(into, (int) (start - from), (int) (end - from), low);
          }
        });
  }

  /** Adds up the samples, or the seconds with data, and the time that they are spread over. */
  private static final class Density implements Visitor {
    long count;
    long seconds;

    @Override
    public void whole(Buckets buckets, int row) {
      count += buckets.count(row);
      seconds += Math.max(SECONDS_PER_ROW, buckets.lastSecond(row) + 1 - buckets.firstSecond(row));
    }

    @Override
    public void part(Buckets buckets, int row, long from, long to) {
      whole(buckets, row);
    }
  }
}
