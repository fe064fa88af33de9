package dev.tallyring.store.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class OpenSecondTest {
  @Test
  void queuedSamplesGiveTheRowThatSingleOnesDo() {
    Random random = new Random(1);
    OpenSecond second = new OpenSecond();
    for (int round = 0; round < 500; round++) {
      Table expected = new Table(Shape.SAMPLES);
      int samples = 1 + random.nextInt(200);
      for (int i = 0; i < samples; i++) {
        // Now and then a sample is late, by its time or by its number.
        long millis = 7_000L + (random.nextInt(20) == 0 ? random.nextInt(1_000) : i / 10);
        long arrival = random.nextInt(20) == 0 ? random.nextInt(200) : i;
        double value =
            switch (round % 3) {
              case 0 -> random.nextGaussian();
              case 1 -> random.nextDouble(-1, 1) * Double.MAX_VALUE / 4;
              default -> random.nextBoolean() ? 0.0 : -0.0;
            };
        second.add(millis, value, arrival);
        if (i == 0) {
          SampleRows.append(expected, 0, millis, value, arrival);
        } else {
          SampleRows.add(expected, 0, millis, value, arrival);
        }
      }
      assertThat(second.count()).isEqualTo(samples);
      Table actual = new Table(Shape.SAMPLES);
      second.copyTo(actual, 0);
      assertThat(Fields.of(actual, 0)).as("round %d", round).isEqualTo(Fields.of(expected, 0));
      if (random.nextInt(10) == 0) {
        second.shrink();
      } else {
        second.clear();
      }
    }
  }
}
