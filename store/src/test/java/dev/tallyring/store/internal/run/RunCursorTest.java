package dev.tallyring.store.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Sum;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.table.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.roaringbitmap.RoaringBitmap;

/** Even blocks are read in part and others whole. Either way, a read gives what was written. */
class RunCursorTest {
  private static final int SERIES = 12;
  private static final int BUCKETS = 2_000;
  private static final long FIRST_SECOND = 19_000L * 86_400;

  private final Random random = new Random(1);
  private final List<long[]> written = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"COUNTER, SECOND", "COUNTER, MINUTE", "COUNTER, DAY", "GAUGE, SECOND", "GAUGE, HOUR"})
  void anyRangeOfASeriesHasTheRowsThatWereWritten(Kind kind, Tier tier) {
    Shape shape = Shape.of(kind, tier);
    RunCursor cursor = new RunCursor(write(shape, tier), new ByteReader());
    Sum sum = Sum.of(shape, tier);
    for (int read = 0; read < 1_000; read++) {
      int series = 1 + random.nextInt(SERIES);
      long from = FIRST_SECOND + (long) random.nextInt(-20, BUCKETS + 20) * tier.bucketSeconds();
      long to = from + (long) length() * tier.bucketSeconds();
      cursor.addTo(
          sum.reset(from, to, PeakSeconds.NONE), SeriesColumn.one(0, kind, series), from, to);

      Table rows = sum.finish();
      List<String> actual = new ArrayList<>();
      for (int at = 0; at < rows.end(); at += rows.width()) {
        actual.add(Arrays.toString(Arrays.copyOfRange(rows.cells(), at + 1, at + rows.width())));
      }
      assertThat(actual)
          .isEqualTo(
              rowsOf(RoaringBitmap.bitmapOf(series), from, to).stream()
                  .map(row -> Arrays.toString(Arrays.copyOfRange(row, 1, row.length)))
                  .toList());
    }
  }

  @Test
  void secondsAddUpWithOrWithoutRows() {
    RunCursor cursor = new RunCursor(write(Shape.LEVELS, Tier.SECOND), new ByteReader());
    Sum sum = Sum.of(Shape.LEVELS, Tier.SECOND);
    int withoutRows = 0;
    for (int read = 0; read < 1_000; read++) {
      RoaringBitmap ids =
          RoaringBitmap.bitmapOf(random.ints(1 + random.nextInt(3), 1, SERIES + 2).toArray());
      long from = FIRST_SECOND + random.nextInt(-20, BUCKETS + 20);
      long[] actual = new long[length()];
      long to = from + actual.length;
      sum.reset(from, to, PeakSeconds.NONE);
      cursor.addSeconds(sum, SeriesColumn.some(0, Kind.COUNTER, ids), from, to, actual, from);
      withoutRows += Arrays.stream(actual).anyMatch(value -> value > 0) ? 1 : 0;
      Levels.addTo(sum.finish(), from, actual);

      long[] expected = new long[actual.length];
      for (long[] row : rowsOf(ids, from, to)) {
        expected[(int) (row[Table.START] - from)] += row[Levels.VALUE];
      }
      assertThat(actual).isEqualTo(expected);
    }
    assertThat(withoutRows).isBetween(100, 900);
  }

  private int length() {
    return 1 + random.nextInt(random.nextBoolean() ? 5 : BUCKETS);
  }

  private List<long[]> rowsOf(RoaringBitmap ids, long from, long to) {
    return written.stream()
        .filter(row -> ids.contains(Table.seriesOf(row[Table.KEY])))
        .filter(row -> row[Table.START] >= from && row[Table.START] < to)
        .toList();
  }

  /** Series that are short or long, with no gaps or a few, and with values that leap or walk. */
  private SortedRun write(Shape shape, Tier tier) {
    Table rows = new Table(shape);
    for (int series = 1; series <= SERIES; series++) {
      int end = series % 5 == 0 ? 110 : BUCKETS - random.nextInt(100);
      long value = 1L << 20;
      for (int bucket = random.nextInt(100); bucket < end; bucket++) {
        bucket += series % 2 == 0 && random.nextInt(400) == 0 ? 3 : 0;
        value =
            series % 3 == 0
                ? value + random.nextInt(-9, 10)
                : 1 + random.nextLong(1L << (3 * series));
        int at = append(rows, FIRST_SECOND + (long) bucket * tier.bucketSeconds(), value);
        rows.cells()[at + Table.KEY] = Table.key(0, series);
        written.add(Arrays.copyOfRange(rows.cells(), at, rows.end()));
      }
    }
    return new Sorter(shape, tier).sort(rows, new Footprint());
  }

  private static int append(Table rows, long second, long value) {
    return switch (rows.shape()) {
      case LEVELS -> Levels.append(rows, 0, second, 1, value);
      case SAMPLES ->
          SampleRows.append(rows, 0, second * 1_000 + value % 1_000, value / 100.0, second);
      case TALLIES -> {
        int at = rows.grow(1);
        Tally.ofLevel(rows.cells(), at, second, 1, value);
        yield at;
      }
    };
  }
}
