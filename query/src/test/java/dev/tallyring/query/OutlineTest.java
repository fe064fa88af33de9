package dev.tallyring.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.query.internal.scan.Outline;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What the summary of one minute proves of its seconds. */
class OutlineTest extends StoreFixture {
  private record Stretch(long from, long to, long low, long high) {}

  @Test
  void twoEndsShareWhatThePeakLeaves() {
    assertThat(outline(Map.of(5, 1L, 20, 9L, 40, 2L)))
        .containsExactly(
            new Stretch(5, 6, 1, 2), new Stretch(20, 21, 9, 9), new Stretch(40, 41, 1, 2));
  }

  @Test
  void aConstantLevelIsKnownThroughout() {
    assertThat(outline(Map.of(10, 4L, 11, 4L, 12, 4L))).containsExactly(new Stretch(10, 13, 4, 4));
  }

  @Test
  void aSecondBetweenTheEndsCanBeAnywhere() {
    assertThat(outline(Map.of(0, 7L, 30, 2L, 59, 2L)))
        .containsExactly(
            new Stretch(0, 1, 7, 7),
            new Stretch(1, 2, 0, 2),
            new Stretch(2, 59, 0, 2),
            new Stretch(59, 60, 2, 2));
  }

  @Test
  void everySecondLiesWithinItsStretch() {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      Map<Integer, Long> seconds = new HashMap<>();
      for (int left = 1 + random.nextInt(1 + round * 4); left > 0; left--) {
        seconds.put(random.nextInt(60), 1L + random.nextInt(5));
      }
      long[] low = new long[60];
      long[] high = new long[60];
      for (Stretch stretch : outline(seconds)) {
        Arrays.fill(low, (int) stretch.from, (int) stretch.to, stretch.low);
        Arrays.fill(high, (int) stretch.from, (int) stretch.to, stretch.high);
      }
      for (int second = 0; second < 60; second++) {
        assertThat(seconds.getOrDefault(second, 0L))
            .as("%s", seconds)
            .isBetween(low[second], high[second]);
      }
    }
  }

  /** Records the seconds of the next minute, and traces that minute's summary. */
  private List<Stretch> outline(Map<Integer, Long> seconds) {
    long start = now.getEpochSecond();
    now = now.plusSeconds(60);
    seconds.forEach(
        (second, count) -> store.counter("events").addAt((start + second) * 1_000, count));
    List<Stretch> stretches = new ArrayList<>();
    Outline outline =
        new Outline() {
          @Override
          protected void stretch(long from, long to, long low, long high) {
            stretches.add(new Stretch(from - start, to - start, low, high));
          }
        };
    try (Snapshot snapshot = store.snapshot()) {
      outline.whole(
          snapshot.select("events").orElseThrow().read(Tier.MINUTE, start, start + 60), 0);
    }
    return stretches;
  }
}
