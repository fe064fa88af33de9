package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.Table.START;

import dev.tallyring.store.Entry;
import dev.tallyring.store.Snapshot;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row as the named fields of an {@link Entry}, and back. The names are part of the format. */
public final class Fields {
  private static final int FIRST_COLUMN = START + 1;

  /**
   * Leaves room to count on. Loads of format 1 each spent 2^43, so its numbers can be this high.
   */
  private static final long MAX_ARRIVAL = Long.MAX_VALUE - (1L << 50);

  private static final List<String> LEVELS = List.of("seconds", "value");
  private static final List<String> TALLIES =
      List.of(
          "count",
          "sum",
          "min",
          "max",
          "max_at",
          "max_seconds",
          "first_at",
          "last_at",
          "share",
          "share_at",
          "slack",
          "blurred");
  private static final List<String> SAMPLES =
      List.of(
          "count",
          "sum",
          "min",
          "max",
          "first",
          "last",
          "max_at",
          "first_at_ms",
          "last_at_ms",
          "first_arrival",
          "last_arrival",
          "blurred");

  private Fields() {}

  public static Map<String, Number> of(Table rows, int at) {
    Map<String, Number> fields = new LinkedHashMap<>();
    int column = FIRST_COLUMN;
    for (String name : names(rows.shape())) {
      long cell = rows.cells()[at + column];
      if (rows.shape().holdsDoubles(column++)) {
        fields.put(name, Double.longBitsToDouble(cell));
      } else {
        fields.put(name, cell);
      }
    }
    if (rows.shape() == Shape.SAMPLES) {
      BinFields.put(rows, at, fields);
    } else if (rows.shape() == Shape.TALLIES && rows.cells()[at + Tally.SHARE] == 0) {
      // Not every block keeps the second of a share of nothing.
      fields.put("share_at", rows.cells()[at + START]);
    }
    return Collections.unmodifiableMap(fields);
  }

  /**
   * The row of an entry, without its key, alone in a table.
   *
   * @throws IllegalArgumentException if no store could have written it
   */
  public static Table toRow(Entry entry) {
    Shape shape = Shape.of(entry.kind(), entry.tier());
    Table table = new Table(shape);
    table.grow(1);
    long[] row = table.cells();
    row[START] = entry.startSecond();
    int column = FIRST_COLUMN;
    for (String name : names(shape)) {
      row[column] = cell(name, entry.fields().get(name), shape.holdsDoubles(column));
      column++;
    }
    long end = row[START] + entry.tier().bucketSeconds();
    boolean sound =
        isWithin(row[START], 0, Snapshot.END_OF_TIME_SECOND)
            && entry.tier().floor(row[START]) == row[START]
            && switch (shape) {
              case LEVELS -> isLevel(row);
              case TALLIES -> isTally(row, end);
              case SAMPLES -> isSamples(row, end) && BinFields.get(entry.fields(), table);
            };
    if (!sound || (entry.total() && shape != Shape.TALLIES)) {
      throw new IllegalArgumentException("The fields of this entry contradict each other.");
    }
    return table;
  }

  private static long cell(String name, @Nullable Number value, boolean isDouble) {
    if (isDouble && value != null && Double.isFinite(value.doubleValue())) {
      return Double.doubleToRawLongBits(value.doubleValue());
    }
    if (value instanceof Long whole && whole >= 0) {
      return whole;
    }
    throw new IllegalArgumentException(
        "The field "
            + name
            + " must be a "
            + (isDouble ? "finite number." : "whole number from 0."));
  }

  private static boolean isLevel(long[] row) {
    return isWithin(row[Levels.SECONDS], 1, Snapshot.END_OF_TIME_SECOND - row[START] + 1)
        && row[Levels.VALUE] > 0
        && row[Levels.VALUE] <= Long.MAX_VALUE / row[Levels.SECONDS];
  }

  private static boolean isTally(long[] row, long end) {
    long afterLast = row[Tally.LAST_AT] + 1;
    return isWithin(row[Tally.LAST_AT], row[START], end)
        && isWithin(row[Tally.FIRST_AT], row[START], afterLast)
        && isWithin(row[Tally.MAX_AT], row[Tally.FIRST_AT], afterLast)
        && isWithin(row[Tally.MAX_SECONDS], 1, afterLast - row[Tally.MAX_AT] + 1)
        && isWithin(row[Tally.COUNT], 1, afterLast - row[Tally.FIRST_AT] + 1)
        && isWithin(row[Tally.SHARE_AT], row[START], end)
        && row[Tally.MIN] > 0
        && row[Tally.MIN] <= row[Tally.MAX]
        && row[Tally.SHARE] <= row[Tally.SUM]
        && row[Tally.MAX] <= row[Tally.SUM]
        && row[Tally.SLACK] - 1 <= row[Tally.SUM] - row[Tally.MAX]
        && row[Tally.BLURRED] <= 1;
  }

  private static boolean isSamples(long[] row, long end) {
    return isWithin(row[SampleRows.LAST_AT_MS], row[START] * 1000, end * 1000)
        && isWithin(row[SampleRows.FIRST_AT_MS], row[START] * 1000, row[SampleRows.LAST_AT_MS] + 1)
        && isWithin(row[SampleRows.MAX_AT], row[START], end)
        && row[SampleRows.COUNT] > 0
        && Double.longBitsToDouble(row[SampleRows.MIN])
            <= Double.longBitsToDouble(row[SampleRows.MAX])
        && row[SampleRows.FIRST_ARRIVAL] < MAX_ARRIVAL
        && row[SampleRows.LAST_ARRIVAL] < MAX_ARRIVAL
        && row[SampleRows.BLURRED] <= 1;
  }

  private static boolean isWithin(long value, long from, long to) {
    return value >= from && value < to;
  }

  private static List<String> names(Shape shape) {
    return switch (shape) {
      case LEVELS -> LEVELS;
      case TALLIES -> TALLIES;
      case SAMPLES -> SAMPLES;
    };
  }
}
