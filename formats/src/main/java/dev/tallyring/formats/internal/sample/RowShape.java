package dev.tallyring.formats.internal.sample;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import java.util.function.Consumer;

/** How the rows that a store reads become {@link Bucket}s. */
enum RowShape {
  /** Counters and spans. */
  LEVELS {
    @Override
    void unpack(TierRange range, Buckets rows, int row, Detail detail, Consumer<Bucket> sink) {
      long start = rows.startSecond(row);
      long end = rows.endSecond(row);
      if (range.tier() == Tier.SECOND) {
        Long value = rows.max(row); // The row may stand for many seconds with this value.
        long until = Math.min(range.toSecond(), end);
        for (long at = Math.max(range.fromSecond(), start); at < until; at++) {
          boolean exact = rows.isExact(row) && range.isComplete(at, at + 1);
          sink.accept(new Bucket(at, at + 1, at, at, value, value, value, at, null, exact));
        }
        return;
      }
      boolean hasSilence = rows.count(row) < end - start;
      sink.accept(
          new Bucket(
              start,
              end,
              rows.firstSecond(row),
              rows.lastSecond(row),
              rows.sum(row),
              hasSilence ? 0 : rows.min(row),
              rows.max(row),
              rows.maxAtSecond(row),
              null,
              rows.isExact(row) && range.isComplete(start, end)));
    }
  },

  /** Gauges. */
  SAMPLES {
    @Override
    void unpack(TierRange range, Buckets rows, int row, Detail detail, Consumer<Bucket> sink) {
      long start = rows.startSecond(row);
      long end = rows.endSecond(row);
      sink.accept(
          new Bucket(
              start,
              end,
              rows.firstSecond(row),
              rows.lastSecond(row),
              rows.sampleSum(row),
              rows.sampleMin(row),
              rows.sampleMax(row),
              rows.maxAtSecond(row),
              new Bucket.GaugePart(
                  rows.count(row),
                  rows.firstSample(row),
                  rows.lastSample(row),
                  detail == Detail.HISTOGRAMS ? rows.histogram(row) : null),
              rows.isExact(row) && range.isComplete(start, end)));
    }
  };

  static RowShape of(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> LEVELS;
      case GAUGE -> SAMPLES;
    };
  }

  abstract void unpack(
      TierRange range, Buckets rows, int row, Detail detail, Consumer<Bucket> sink);

  /** Hands over all rows that were read from {@code range}. */
  void unpack(TierRange range, Buckets rows, Detail detail, Consumer<Bucket> sink) {
    for (int row = 0; row < rows.size(); row++) {
      unpack(range, rows, row, detail, sink);
    }
  }

  /** Whether a tier can have a bucket that {@linkplain Bucket#isSummary is a summary}. */
  boolean hasSummaries(Tier tier) {
    return this == SAMPLES || tier != Tier.SECOND;
  }
}
