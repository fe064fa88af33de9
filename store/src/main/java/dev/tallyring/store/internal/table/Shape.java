package dev.tallyring.store.internal.table;

import dev.tallyring.store.Detail;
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

  /** Whether the first and last second of each row lie in its bucket, in that order. */
  public boolean holdTheirData(Table rows, Tier tier) {
    long[] cells = rows.cells();
    for (int at = 0; this != LEVELS && at < rows.end(); at += width) {
      long first = firstSecond(cells, at);
      long last = lastSecond(cells, at);
      if (first < cells[at + Table.START] || first > last || last >= endSecond(tier, cells, at)) {
        return false;
      }
    }
    return true;
  }

  /** How much a row counts: events, span-seconds or samples. */
  public long amount(long[] cells, int at) {
    return switch (this) {
      case LEVELS -> cells[at + Levels.VALUE] * cells[at + Levels.SECONDS];
      case TALLIES -> cells[at + Tally.SUM];
      case SAMPLES -> cells[at + SampleRows.COUNT];
    };
  }

  /** A number past the arrival numbers of a row's samples; 0 if it has none. */
  public long nextArrival(long[] cells, int at) {
    return this == SAMPLES ? SampleRows.nextArrival(cells, at) : 0;
  }

  /** Whether rows of several series add up to the very rows that their data together would give. */
  public boolean addsUpExactly() {
    return this != TALLIES;
  }

  /** Whether a row is all that its raw data would give. */
  public boolean isExact(long[] cells, int at) {
    return this == LEVELS
        || cells[at + (this == SAMPLES ? SampleRows.BLURRED : Tally.BLURRED)] == 0;
  }

  /**
   * From how many series on a segment stores their total. That of a gauge only saves time, and its
   * seconds take as much room as several series.
   */
  public int minSeriesForTotal(Tier tier) {
    return this != SAMPLES ? 2 : tier == Tier.SECOND ? 64 : 8;
  }

  /** From how many series on a value of a label is worth a roll-up. Only tallies need one. */
  public int minSeriesForRollUp(Tier tier) {
    return this == TALLIES ? 2 : this == SAMPLES && tier == Tier.SECOND ? Integer.MAX_VALUE : 8;
  }

  /** The first of the details for which rows are decoded as they are for {@code detail}. */
  public Detail decodedFor(Detail detail) {
    return switch (this) {
      case LEVELS -> Detail.SUMS;
      case TALLIES -> detail == Detail.SUMS ? detail : Detail.SUMMARIES;
      case SAMPLES -> detail == Detail.HISTOGRAMS ? detail : Detail.SUMS;
    };
  }

  /** How many of a row's cells, from the first, files hold as columns. */
  public int storedColumns() {
    return this == SAMPLES ? SampleRows.BINS : width;
  }

  /** How many of the stored columns, from the first, a read needs. */
  public int columnsToDecode(Detail detail) {
    return switch (this) {
      case LEVELS -> width;
      case TALLIES -> detail == Detail.SUMS ? Tally.COLUMNS_FOR_SUM : width;
      case SAMPLES -> detail == Detail.HISTOGRAMS ? SampleRows.BINS : SampleRows.BINNING;
    };
  }

  /** Whether a column holds the bits of doubles. */
  public boolean holdsDoubles(int column) {
    return this == SAMPLES && SampleRows.isDouble(column);
  }

  /** Makes the times within each row offsets from its start, which pack tightly. */
  public void toOffsets(Table rows) {
    shiftTimes(rows, -1);
  }

  /** Undoes {@link #toOffsets} for rows of which {@code columns} columns were decoded. */
  public void fromOffsets(Table rows, int columns) {
    if (this == TALLIES && columns < width) {
      Tally.markSumOnly(rows.cells(), rows.end());
    } else {
      shiftTimes(rows, 1);
    }
  }

  private void shiftTimes(Table rows, int sign) {
    switch (this) {
      case LEVELS -> {}
      case TALLIES -> Tally.shiftTimes(rows.cells(), rows.end(), sign);
      case SAMPLES -> SampleRows.shiftTimes(rows.cells(), rows.end(), sign);
    }
  }

  /** Replaces each cell after the start by how it differs from what the row's others suggest. */
  public void toResiduals(Table rows, Tier tier) {
    switch (this) {
      case LEVELS -> {}
      case TALLIES -> Tally.toResiduals(rows.cells(), rows.end(), tier.bucketSeconds());
      case SAMPLES -> SampleRows.toResiduals(rows.cells(), rows.end());
    }
  }

  /** Undoes {@link #toResiduals} for rows of which {@code columns} columns were decoded. */
  public void fromResiduals(Table rows, Tier tier, int columns) {
    switch (this) {
      case LEVELS -> {}
      case TALLIES -> {
        Tally.valuesFromResiduals(rows.cells(), rows.end());
        if (columns < width) {
          Tally.markSumOnly(rows.cells(), rows.end());
        } else {
          Tally.timesFromResiduals(rows.cells(), rows.end(), tier.bucketSeconds());
        }
      }
      case SAMPLES -> SampleRows.fromResiduals(rows.cells(), rows.end());
    }
  }
}
