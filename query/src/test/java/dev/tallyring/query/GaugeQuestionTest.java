package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.percentile;
import static dev.tallyring.query.Aggregate.shareAbove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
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

  /** Leaves only the minute of three samples, in the seconds 5, 25 and 45 after the result. */
  private Instant recordAnExpiredMinute() {
    keep(Duration.ofHours(1), Duration.ofDays(30));
    Instant minute = START.minus(Duration.ofHours(10));
    Map.of(5, 1, 25, 90, 45, 1)
        .forEach(
            (second, sample) ->
                store
                    .gauge("took", "pod", "gone")
                    .recordAt(minute.plusSeconds(second).toEpochMilli(), sample));
    for (int hour = 9; hour >= 0; hour--) {
      store.gauge("took", "pod", "live").recordAt(START.toEpochMilli() - hour * 3_600_000L, 1);
    }
    reopen();
    return minute;
  }

  @Test
  void aStepOfASumMayHideARunWhereItCutsABucket() {
    Instant minute = recordAnExpiredMinute();
    Query sum = TOOK.combine(Combine.SUM).from(minute).to(minute.plusSeconds(600));

    assertThat(sum.runs().judgedBy(Duration.ofSeconds(10), Aggregate.MAX).above(50).list(store))
        .extracting(Run::start, Run::seconds, Run::exactness)
        .containsExactly(tuple(minute, 50L, Exactness.RUN_POSSIBLE));
  }

  @Test
  void emptyStepsOfASumAreLeftOutAfterTheirSecondsHaveExpired() {
    Instant minute = recordAnExpiredMinute();
    Query sum = TOOK.combine(Combine.SUM).from(minute).to(minute.plusSeconds(600)).by("pod");

    assertThat(sum.aggregate(Aggregate.MAX).step(MINUTE).skipEmpty().list(store))
        .extracting(Row::group, Row::start)
        .containsExactly(tuple(Map.of("pod", "gone"), minute));
    assertThat(sum.aggregate(Aggregate.MAX).step(Duration.ofSeconds(10)).skipEmpty().list(store))
        .extracting(Row::group, Row::start)
        .contains(tuple(Map.of("pod", "gone"), minute.plusSeconds(20)));
  }

  @Test
  void aRatioInACutBucketIsNoOverflow() {
    Instant minute = recordAnExpiredMinute();
    store.counter("calls").addAt(minute.plusSeconds(25).toEpochMilli(), 1);
    Query cut = TOOK.from(minute.plusSeconds(20)).to(minute.plusSeconds(30));

    assertThat(cut.aggregate(Aggregate.SUM).per(Selector.of("calls")).list(store))
        .extracting(Row::exactness)
        .containsExactly(Exactness.EDGE_CUTS_BUCKET);
  }

  @Test
  void stepsOutsideTheHoursAreNoSilence() {
    for (int hour = 1; hour <= 48; hour++) {
      if (hour != 24) {
        store.gauge("took").recordAt(START.toEpochMilli() - hour * 3_600_000L, 1);
      }
    }
    Runs office = TOOK.hours(LocalTime.of(9, 0), LocalTime.of(17, 0)).runs();

    assertThat(office.judgedBy(Duration.ofHours(1), Aggregate.COUNT).below(1).list(store))
        .extracting(Run::start, Run::seconds)
        .containsExactly(tuple(START.minus(Duration.ofDays(1)), 3_600L));
  }
}
