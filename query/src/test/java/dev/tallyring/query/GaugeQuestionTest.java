package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.percentile;
import static dev.tallyring.query.Aggregate.shareAbove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Percentiles, shares and sums of gauges, by example. */
class GaugeQuestionTest extends StoreFixture {
  private static final Query TOOK = Query.of("took");
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private Row row(Aggregate<?> aggregate) {
    return TOOK.aggregate(aggregate).first(store).orElseThrow();
  }

  @Test
  void aPercentileIsRoundedUnlessItIsProven() {
    for (int sample = -500; sample < 500; sample++) {
      store.gauge("took").record(sample);
    }

    assertThat(row(percentile(10)).getDouble(percentile(10)))
        .isCloseTo(-401, withinPercentage(1.1));
    assertThat(row(percentile(10)).exactness()).isEqualTo(Exactness.ROUNDED);
    Map.of(0.0, -500.0, 50.1, 0.0, 99.99, 499.0, 100.0, 499.0)
        .forEach(
            (percent, value) -> {
              assertThat(row(percentile(percent)).values())
                  .containsExactly(entry(percentile(percent), value));
              assertThat(row(percentile(percent)).exact()).isTrue();
            });
  }

  @Test
  void extremeSamplesKeepTheirPrecision() {
    double[] samples = {
      -Double.MAX_VALUE,
      -1e300,
      -1e-300,
      1e-300,
      1e300,
      Double.MAX_VALUE,
      Double.MAX_VALUE,
      Double.MAX_VALUE
    };
    Arrays.stream(samples).forEach(store.gauge("took")::record);

    for (int rank = 1; rank <= samples.length; rank++) {
      Aggregate<Number> percentile = percentile(12.5 * rank);
      assertThat(row(percentile).getDouble(percentile) / samples[rank - 1]).isBetween(0.989, 1.011);
    }
  }

  @Test
  void aShareIsExactUnlessSamplesLieNearItsValue() {
    for (double sample : new double[] {0.1, 0.2, 0.2, 0.301, 0.9}) {
      store.gauge("took").record(sample);
    }

    assertThat(Aggregate.parse("above_0.25,above_-1"))
        .containsExactly(shareAbove(0.25), shareAbove(-1));
    assertThat(List.of(-1.0, 0.25, 0.9))
        .extracting(value -> row(shareAbove(value)))
        .extracting(row -> List.copyOf(row.values().values()), Row::exact)
        .containsExactly(
            tuple(List.of(1.0), true), tuple(List.of(0.4), true), tuple(List.of(0.0), true));
    assertThat(row(shareAbove(0.3)).exactness()).isEqualTo(Exactness.ROUNDED);
  }

  @Test
  void slowMinutesAreRankedAndJoinedByTheirPercentile() {
    for (int second = 0; second < 600; second++) {
      boolean slow = second >= 120 && second < 420 && second % 10 < 7;
      store
          .gauge("took")
          .recordAt(
              START.toEpochMilli() + second * 1_000L,
              slow ? 1 + second / 60 + second % 3 * 0.1 : 0.1);
    }

    assertThat(
            TOOK.runs()
                .judgedBy(MINUTE, percentile(50))
                .above(0.5)
                .lasting(Duration.ofMinutes(5))
                .list(store))
        .extracting(Run::start, Run::seconds, Run::exactness)
        .containsExactly(tuple(START.plusSeconds(120), 300L, Exactness.ROUNDED));
    assertThat(TOOK.peaks().window(MINUTE).aligned().rankBy(percentile(50)).top(2).list(store))
        .extracting(Peak::start)
        .containsExactly(START.plusSeconds(360), START.plusSeconds(300));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TOOK.peaks().window(MINUTE).rankBy(percentile(50)).list(store))
        .withMessageContaining("align");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TOOK.runs().judgedBy(MINUTE, Aggregate.MAX_AT))
        .withMessageContaining("not a number");
  }

  @Test
  void poolsAddUpWithTheirLatestSampleOfFiveMinutes() {
    long start = START.toEpochMilli();
    store.gauge("heap", "pool", "old").recordAt(start, 21);
    store.gauge("heap", "pool", "eden").recordAt(start + 299_000, 30);
    store.gauge("heap", "pool", "eden").recordAt(start + 300_000, 40);

    List<Peak> peaks = Query.of("heap").combine(Combine.SUM).peaks().breakdown("pool").list(store);

    assertThat(peaks)
        .allMatch(Peak::exact)
        .extracting(Peak::value)
        .containsExactly(51.0, 40.0, 21.0);
    assertThat(peaks.get(0).breakdown()).containsExactly(entry("eden", 30.0), entry("old", 21.0));
  }
}
