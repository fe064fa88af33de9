package dev.tallyring.store.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The sums for reads of many groups, against plain arrays. */
class LeanSumsTest {
  private static final long START = 7_200;
  private static final int SECONDS = 3_600;

  private final Random random = new Random(1);

  @Test
  void piledSiblingsEachGiveTheirOwnSeconds() {
    Sum first = Sum.piled();
    List<Sum> sums = List.of(first, first.sibling(), first.sibling());
    for (int round = 0; round < 200; round++) {
      sums.forEach(sum -> sum.reset(START, START + SECONDS, PeakSeconds.NONE));
      long[][] expected = new long[sums.size()][SECONDS];
      for (int pieces = random.nextInt(12); pieces > 0; pieces--) {
        int group = random.nextInt(sums.size());
        int from = random.nextInt(2) * random.nextInt(100);
        int to = SECONDS - random.nextInt(2) * random.nextInt(100);
        Table rows = levels(expected[group], from, to);
        sums.get(group).add(rows, 0, rows.end(), START + from, START + to);
      }
      for (int group = 0; group < sums.size(); group++) {
        long[] actual = new long[SECONDS];
        Levels.addTo(sums.get(group).finish(), START, actual);
        assertThat(actual).isEqualTo(expected[group]);
      }
    }
  }

  @Test
  void amountsAreThoseOfTheirBuckets() {
    Sum minutes = Sum.ofAmounts(Tier.MINUTE);
    Sum hours = Sum.ofAmounts(Tier.HOUR);
    for (int round = 0; round < 200; round++) {
      long[] seconds = new long[SECONDS];
      minutes.reset(START, START + SECONDS, PeakSeconds.NONE).addFiner(levels(seconds, 0, SECONDS));
      Table rows = minutes.finish();
      long[] actual = new long[SECONDS / 60];
      for (int at = 0; at < rows.end(); at += rows.width()) {
        actual[(int) (rows.cells()[at + Table.START] - START) / 60] = rows.cells()[at + Tally.SUM];
      }
      long[] expected = new long[actual.length];
      Arrays.setAll(
          expected, minute -> Arrays.stream(seconds, 60 * minute, 60 * minute + 60).sum());
      assertThat(actual).isEqualTo(expected);

      hours.reset(0, 86_400, PeakSeconds.NONE).addFiner(rows);
      assertThat(hours.finish().cells()[Tally.SUM]).isEqualTo(Arrays.stream(seconds).sum());
    }
  }

  /** Rows of one series, of which those in {@code [from, to)} are also added to {@code seconds}. */
  private Table levels(long[] seconds, int from, int to) {
    Table rows = new Table(Shape.LEVELS);
    boolean wild = random.nextInt(4) == 0;
    for (int start = random.nextInt(3), end; start < SECONDS; start = end + random.nextInt(40)) {
      end = Math.min(SECONDS, start + 1 + random.nextInt(wild ? 90 : 2));
      long value = wild && end - start < 3 ? 1L << 53 : random.nextInt(4);
      Levels.append(rows, 0, START + start, end - start, value);
      for (int second = Math.max(from, start); second < Math.min(to, end); second++) {
        seconds[second] += value;
      }
    }
    return rows;
  }
}
