package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;

/** Reads some series from the store, by themselves. For one thread. */
public class SeriesReader {
  private final Selection series;

  public SeriesReader(Selection series) {
    this.series = series;
  }

  public final Selection series() {
    return series;
  }

  /** A part of a sum of gauges. It has a value whenever the whole has one, so that parts add up. */
  public static SeriesReader partOfSum(Selection whole, Selection part) {
    return new SeriesReader(whole) {
      @Override
      Selection addends() {
        return part;
      }
    };
  }

  /** The series to add up, at each second in which {@link #series} has a sample. */
  Selection addends() {
    return series;
  }

  /** Whether many other groups are read along with these series, where they ask for the same. */
  public boolean isOneOfMany() {
    return false;
  }

  Buckets read(Tier tier, long from, long to, Detail detail) {
    return series.read(tier, from, to, detail);
  }

  /** Reads what the other groups are likely to want too, in whatever tier. */
  Buckets readWithOthers(Tier tier, long from, long to) {
    return read(tier, from, to, Detail.SUMMARIES);
  }

  /** The value of each second of a counter or span. */
  long[] readLevels(long from, long to) {
    long[] values = new long[(int) (to - from)];
    series.readSeconds(from, values.length, values);
    return values;
  }
}
