package dev.tallyring.store.internal.table;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;

/**
 * What the rows of a {@link Table} hold. Files name a shape by its ordinal, so only add to them.
 */
public enum Shape {
  /** The seconds of a counter or span: see {@link Levels}. */
  LEVELS(Levels.WIDTH),
  /** The coarser buckets of a counter or span: see {@link Tally}. */
  TALLIES(Tally.WIDTH),
  /** The buckets of a gauge, at every tier: see {@link SampleRows}. */
  SAMPLES(SampleRows.WIDTH);

  private final int width;

  Shape(int width) {
    this.width = width;
  }

  /** The shape in which {@code tier} keeps a metric of this kind. */
  public static Shape of(Kind kind, Tier tier) {
    if (kind == Kind.GAUGE) {
      return SAMPLES;
    }
    return tier == Tier.SECOND ? LEVELS : TALLIES;
  }

  /** The cells in a row. */
  public int width() {
    return width;
  }

  /** The second at which a row of {@code tier} ends. */
  public long endSecond(Tier tier, long[] cells, int at) {
    return cells[at + Table.START]
        + (this == LEVELS ? cells[at + Levels.SECONDS] : tier.bucketSeconds());
  }

  /** The first second of a row that has data. */
  public long firstSecond(long[] cells, int at) {
    return switch (this) {
      case LEVELS -> cells[at + Table.START];
      case TALLIES -> cells[at + Tally.FIRST_AT];
      case SAMPLES -> cells[at + SampleRows.FIRST_AT_MS] / 1000;
    };
  }

  /** The last second of a row that has data. */
  public long lastSecond(long[] cells, int at) {
    return switch (this) {
      case LEVELS -> cells[at + Table.START] + cells[at + Levels.SECONDS] - 1;
      case TALLIES -> cells[at + Tally.LAST_AT];
      case SAMPLES -> cells[at + SampleRows.LAST_AT_MS] / 1000;
    };
  }

  /** How much a row counts: events, span-seconds or samples. */
  public long amount(long[] cells, int at) {
    return switch (this) {
      case LEVELS -> cells[at + Levels.VALUE] * cells[at + Levels.SECONDS];
      case TALLIES -> cells[at + Tally.SUM];
      case SAMPLES -> cells[at + SampleRows.COUNT];
    };
  }
}
