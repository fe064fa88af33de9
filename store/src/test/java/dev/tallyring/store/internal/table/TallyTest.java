package dev.tallyring.store.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Summaries of different seconds join exactly, and those of the same seconds add up to bounds. */
class TallyTest {
  private final Random random = new Random(1);

  @Test
  void anOverlayTakesTheBestSecondThatBothRowsProve() {
    long[] sum = summaryOf(seconds(10, 5, 30, 2));
    Tally.overlay(sum, 0, summaryOf(seconds(30, 4)), 0);

    assertThat(List.of(sum[Tally.SUM], sum[Tally.MAX], sum[Tally.MAX_AT], Tally.maxBound(sum, 0)))
        .containsExactly(11L, 6L, 30L, 9L);
    assertThat(sum[Tally.BLURRED]).isOne();
  }

  @Test
  void aLaterPeakAboveTheBoundMakesThePeakExactAgain() {
    long[] sum = summaryOf(seconds(10, 5, 30, 2));
    Tally.overlay(sum, 0, summaryOf(seconds(30, 4)), 0);
    Tally.concat(sum, 0, summaryOf(seconds(50, 10)), 0);

    assertThat(List.of(sum[Tally.MAX], sum[Tally.MAX_AT], sum[Tally.SLACK]))
        .containsExactly(10L, 50L, 0L);
    assertThat(sum[Tally.BLURRED]).isOne();
  }

  @Test
  void joinedHalvesAreTheSummaryOfTheWhole() {
    for (int round = 0; round < 2_000; round++) {
      long[] whole = randomSeconds();
      whole[0]++;
      whole[59]++;
      int cut = random.nextInt(1, 60);
      long[] early = whole.clone();
      long[] late = whole.clone();
      Arrays.fill(early, cut, 60, 0);
      Arrays.fill(late, 0, cut, 0);
      long[] joined = summaryOf(early);
      Tally.concat(joined, 0, summaryOf(late), 0);
      assertThat(joined).isEqualTo(summaryOf(whole));
    }
  }

  @Test
  void overlaysClaimNoMoreThanTheSecondsHeld() {
    for (int round = 0; round < 2_000; round++) {
      long[] truth = randomSeconds();
      long[] sum = summaryOf(truth);
      for (int more = random.nextInt(1, 5); more > 0; more--) {
        long[] other = randomSeconds();
        Arrays.setAll(truth, second -> truth[second] + other[second]);
        Tally.overlay(sum, 0, summaryOf(other), 0);
      }
      assertThat(sum[Tally.SUM]).isEqualTo(Arrays.stream(truth).sum());
      for (int second = 0; second < truth.length; second++) {
        assertThat(truth[second]).isBetween(Tally.knownAt(sum, 0, second), Tally.maxBound(sum, 0));
      }
    }
  }

  /** A minute from pairs of second and value. */
  private static long[] seconds(int... pairs) {
    long[] seconds = new long[60];
    for (int i = 0; i < pairs.length; i += 2) {
      seconds[pairs[i]] = pairs[i + 1];
    }
    return seconds;
  }

  private long[] randomSeconds() {
    long[] seconds = new long[60];
    for (int stretch = random.nextInt(1, 4); stretch > 0; stretch--) {
      int from = random.nextInt(60);
      Arrays.fill(seconds, from, Math.min(60, from + random.nextInt(1, 20)), random.nextInt(1, 4));
    }
    return seconds;
  }

  private static long[] summaryOf(long[] seconds) {
    Table levels = new Table(Shape.LEVELS);
    for (int second = 0; second < seconds.length; second++) {
      if (seconds[second] > 0) {
        Levels.append(levels, 0, second, 1, seconds[second]);
      }
    }
    Sum minute = Sum.of(Shape.TALLIES, Tier.MINUTE).reset(0, 60, PeakSeconds.NONE);
    minute.addFiner(levels);
    return Arrays.copyOf(minute.finish().cells(), Tally.WIDTH);
  }
}
