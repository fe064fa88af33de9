package dev.tallyring.store.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Histogram;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A row's memory follows its bins, and not its samples. */
class SampleRowsTest {
  private static final int SAMPLES = 400_000;

  /** Samples come to the rows in turn. Those of 2,000 octaves make the scale drop. */
  @ParameterizedTest
  @CsvSource({"1, 4", "3, 4", "1, 2000", "3, 2000"})
  void aRowStaysSmallHoweverManySamplesItGets(int rowCount, int octaves) {
    SplittableRandom random = new SplittableRandom(1);
    Table rows = new Table(Shape.SAMPLES);
    for (int row = 0; row < rowCount; row++) {
      SampleRows.append(rows, row, 0, 0, 0);
    }
    long mostBytes = 0;
    for (int i = 0; i < SAMPLES; i++) {
      double sample = Math.scalb(random.nextDouble(1, 2), random.nextInt(octaves) - octaves / 2);
      SampleRows.add(rows, i % rowCount * rows.width(), 0, i % 2 == 0 ? sample : -sample, i);
      mostBytes = Math.max(mostBytes, rows.heapBytes());
    }

    long counted = 0;
    for (int at = 0; at < rows.end(); at += rows.width()) {
      counted += SampleBins.histogram(rows, at).count();
    }
    assertThat(counted).isEqualTo(SAMPLES + rowCount);
    long binsOfARow = Math.min(Histogram.MAX_BINS, ((2L * octaves) << Histogram.FULL_SCALE) + 3);
    assertThat(mostBytes).isLessThan(2L * rowCount * binsOfARow * BinLists.ENTRY_BYTES + 20_000);
  }
}
