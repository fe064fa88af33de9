package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Histogram;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.SampleBins;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.table.Tally;
import java.util.Objects;

/** A {@link Table} behind the public interface. */
final class TableBuckets implements Buckets {
  private final Tier tier;
  private final Detail detail;
  private final Table rows;
  private final Shape shape;
  private final long[] cells;
  private final int width;
  private final int offset;
  private final int size;

  private TableBuckets(Tier tier, Table rows, Detail detail, int offset, int size) {
    this.offset = offset;
    this.size = size;
    this.detail = detail;
    this.rows = rows;
    this.tier = tier;
    shape = rows.shape();
    cells = rows.cells();
    width = rows.width();
  }

  /** Takes over {@code rows}, which have no spare cells. */
  static Buckets of(Tier tier, Table rows, Detail detail) {
    return new TableBuckets(tier, rows, detail, 0, rows.rows());
  }

  /** A view of the summaries that start in a range. Nobody may change {@code rows} any more. */
  static Buckets between(Tier tier, Table rows, Detail detail, long fromSecond, long toSecond) {
    int first = rowsBefore(rows, fromSecond);
    return new TableBuckets(
        tier, rows, detail, first * rows.width(), rowsBefore(rows, toSecond) - first);
  }

  private static int rowsBefore(Table rows, long second) {
    int low = 0;
    for (int high = rows.rows(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (rows.cells()[middle * rows.width() + Table.START] < second) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int at(int row) {
    return offset + Objects.checkIndex(row, size) * width;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long startSecond(int row) {
    return cells[at(row) + Table.START];
  }

  @Override
  public long endSecond(int row) {
    return shape.endSecond(tier, cells, at(row));
  }

  @Override
  public long firstSecond(int row) {
    return shape.firstSecond(cells, summaryAt(row));
  }

  @Override
  public long lastSecond(int row) {
    return shape.lastSecond(cells, summaryAt(row));
  }

  @Override
  public long maxAtSecond(int row) {
    return shape == Shape.SAMPLES
        ? cell(row, SampleRows.MAX_AT)
        : whole(row, Table.START, Tally.MAX_AT);
  }

  @Override
  public long count(int row) {
    return shape == Shape.SAMPLES
        ? cell(row, SampleRows.COUNT)
        : whole(row, Levels.SECONDS, Tally.COUNT);
  }

  @Override
  public boolean isExact(int row) {
    return shape.isExact(cells, summaryAt(row));
  }

  @Override
  public long sum(int row) {
    checkNoGauge();
    return shape.amount(cells, at(row));
  }

  @Override
  public long min(int row) {
    return whole(row, Levels.VALUE, Tally.MIN);
  }

  @Override
  public long max(int row) {
    return whole(row, Levels.VALUE, Tally.MAX);
  }

  @Override
  public long maxSeconds(int row) {
    return whole(row, Levels.SECONDS, Tally.MAX_SECONDS);
  }

  @Override
  public long maxBound(int row) {
    return shape == Shape.TALLIES ? Tally.maxBound(cells, summaryAt(row)) : max(row);
  }

  @Override
  public boolean isPeakExact(int row) {
    return shape != Shape.TALLIES || cell(row, Tally.SLACK) == 0;
  }

  @Override
  public double sampleSum(int row) {
    return sample(row, SampleRows.SUM);
  }

  @Override
  public double sampleMin(int row) {
    return sample(row, SampleRows.MIN);
  }

  @Override
  public double sampleMax(int row) {
    return sample(row, SampleRows.MAX);
  }

  @Override
  public double firstSample(int row) {
    return sample(row, SampleRows.FIRST);
  }

  @Override
  public double lastSample(int row) {
    return sample(row, SampleRows.LAST);
  }

  @Override
  public Histogram histogram(int row) {
    checkGauge();
    if (detail != Detail.HISTOGRAMS) {
      throw new IllegalStateException("These buckets were read without Detail.HISTOGRAMS.");
    }
    return SampleBins.histogram(rows, at(row));
  }

  /** Where a row is, for what a read of sums alone does not have. */
  private int summaryAt(int row) {
    if (detail == Detail.SUMS && shape != Shape.SAMPLES) {
      throw new IllegalStateException("These buckets were read with Detail.SUMS alone.");
    }
    return at(row);
  }

  private long cell(int row, int column) {
    return cells[summaryAt(row) + column];
  }

  private long whole(int row, int levelColumn, int tallyColumn) {
    checkNoGauge();
    return cell(row, shape == Shape.LEVELS ? levelColumn : tallyColumn);
  }

  private void checkNoGauge() {
    if (shape == Shape.SAMPLES) {
      throw new IllegalStateException("These are a gauge's buckets: use the methods for samples.");
    }
  }

  private void checkGauge() {
    if (shape != Shape.SAMPLES) {
      throw new IllegalStateException("Only a gauge has samples.");
    }
  }

  private double sample(int row, int column) {
    checkGauge();
    return Double.longBitsToDouble(cell(row, column));
  }
}
