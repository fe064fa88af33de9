package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static dev.tallyring.query.Aggregate.percentile;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Thresholds on a step's aggregate, on a ratio and for each value of a label. */
class StepThresholdTest extends StoreFixture {
  private static final Selector WEB = Selector.of("web");
  private static final Selector ERRORS = WEB.where("status", "500");
  private static final Selector TOOK = Selector.of("took");
  private static final Selector QUEUE = Selector.of("queue");

  private Monitor monitor(Threshold threshold) {
    return threshold.delay(Duration.ZERO).monitor(store);
  }

  /** Records and polls in each of so many seconds. */
  private List<String> play(Threshold threshold, int seconds, IntConsumer recorder) {
    Monitor monitor = monitor(threshold);
    List<Alert> alerts = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      recorder.accept(second);
      now = now.plusSeconds(1);
      alerts.addAll(monitor.poll());
    }
    return describe(alerts);
  }

  private static List<String> describe(List<Alert> alerts) {
    return alerts.stream()
        .map(
            alert ->
                (alert.group().values() + " " + second(alert.start()))
                    + alert.end().map(end -> "-" + second(end)).orElse(""))
        .toList();
  }

  private static long second(Instant time) {
    return Duration.between(START, time).toSeconds();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void ratiosOfEachGroupAlertAsTheRawCountsDoHoweverOftenTheyArePolled(long seed) {
    Random random = new Random(seed);
    int steps = 80;
    int[][] failed = new int[3][steps];
    int[][] all = new int[3][steps];
    Monitor monitor =
        monitor(Threshold.above(ERRORS, 0.3, ofSeconds(20)).per(WEB, ofSeconds(10)).by("host"));
    List<Alert> alerts = new ArrayList<>();
    for (int second = 0; second < 10 * steps; second++) {
      // The hosts appear one after the other.
      int host = random.nextInt(Math.min(3, 1 + second / 100));
      boolean fails = random.nextInt(5) < 2;
      store.counter("web", "host", "h" + host, "status", fails ? "500" : "200").increment();
      failed[host][second / 10] += fails ? 1 : 0;
      all[host][second / 10]++;
      now = now.plusSeconds(1);
      if (random.nextInt(25) == 0) {
        alerts.addAll(monitor.poll());
      }
    }
    alerts.addAll(monitor.poll());

    for (int host = 0; host < 3; host++) {
      int h = host;
      List<String> expected =
          alertsOf("[h" + h + "] ", steps, step -> (double) failed[h][step] / all[h][step] > 0.3);
      assertThat(describe(alerts))
          .filteredOn(alert -> alert.startsWith("[h" + h))
          .hasSizeGreaterThan(8)
          .isEqualTo(expected);
    }
  }

  /** The alerts for at least two steps of ten seconds in a row. */
  private static List<String> alertsOf(String group, int steps, IntPredicate beyond) {
    List<String> alerts = new ArrayList<>();
    for (int step = 0, run = 0; step < steps; step++) {
      if (!beyond.test(step)) {
        if (run >= 2) {
          alerts.add(group + 10 * (step - run) + "-" + 10 * step);
        }
        run = 0;
      } else if (++run == 2) {
        alerts.add(group + 10 * (step - 1));
      }
    }
    return alerts;
  }

  @Test
  void aSlowP99IsSeenThoughEachSecondEndsWithAFastRequest() {
    Threshold slow = Threshold.above(TOOK, 0.5, ofMinutes(5));
    Monitor ofSeconds = monitor(slow);

    List<String> alerts =
        play(
            slow.judgedBy(ofMinutes(1), percentile(99)),
            720,
            second -> {
              store.gauge("took").record(second >= 60 && second < 660 ? 2 : 0.1);
              store.gauge("took").record(0.1);
            });

    assertThat(alerts).containsExactly("[] 60", "[] 60-660");
    assertThat(ofSeconds.poll()).isEmpty();
  }

  @Test
  void aFullQueueBesideAnEmptyOneIsSeenByItselfOrInTheirSum() {
    Threshold deep = Threshold.above(QUEUE, 100, ofSeconds(5));
    Monitor pooled = monitor(deep);
    Monitor added = monitor(deep.combine(Combine.SUM));

    List<String> alerts =
        play(
            deep.by("name"),
            20,
            second -> {
              store.gauge("queue", "name", "mail").record(second < 10 ? 5_000 : 0);
              store.gauge("queue", "name", "sms").record(0);
            });

    assertThat(alerts).containsExactly("[mail] 0", "[mail] 0-10");
    assertThat(describe(added.poll())).containsExactly("[] 0", "[] 0-10");
    assertThat(pooled.poll()).isEmpty();
  }

  @Test
  void aGroupIsSilentOnlyAfterItsFirstData() {
    List<String> alerts =
        play(
            Threshold.silent(WEB, ofSeconds(5)).by("host"),
            40,
            second -> {
              store.counter("web", "host", "a").increment();
              if (second == 20 || second == 30) {
                store.counter("web", "host", "b").increment();
              }
            });

    assertThat(alerts).containsExactly("[b] 21", "[b] 21-30", "[b] 31");
  }

  @Test
  void aStepThatTheDataStartsInIsNotJudgedLow() {
    now = START.plusSeconds(50);

    List<String> alerts =
        play(
            Threshold.below(WEB, 30, ofMinutes(1)).judgedBy(ofMinutes(1), SUM),
            130,
            second -> store.counter("web").add(second < 70 ? 1 : 0));

    assertThat(alerts).containsExactly("[] 120");
  }

  @Test
  void aLabelThatNoSeriesHasYetIsNoError() {
    IntConsumer late =
        second -> {
          store.counter("web").add(10);
          if (second >= 10) {
            store.counter("web", "host", "a").add(100);
          }
        };

    assertThat(
            play(
                Threshold.above(WEB, 60, ofSeconds(5)).judgedBy(ofSeconds(5), SUM).by("host"),
                20,
                late))
        .containsExactly("[a] 10");
  }

  @Test
  void aRatioWaitsForItsFirstErrorAlsoIfOnlyErrorsHaveTheLabel() {
    Threshold failing =
        Threshold.above(WEB.where("error", "timeout"), 0.1, ofSeconds(5)).per(WEB, ofSeconds(5));

    List<String> alerts =
        play(
            failing,
            20,
            second -> {
              store.counter("web").increment();
              if (second >= 10) {
                store.counter("web", "error", "timeout").increment();
              }
            });

    assertThat(alerts).containsExactly("[] 10");
  }

  @Test
  void aShareIsLowWhileItsMetricDoesNotExist() {
    Threshold unpaid =
        Threshold.below(Selector.of("paid"), 0.5, ofSeconds(5)).per(WEB, ofSeconds(5));
    store.counter("web").increment();

    assertThat(play(unpaid, 10, second -> store.counter("web").increment()))
        .containsExactly("[] 0");
  }

  @Test
  void anAlertNamesItsGroup() {
    Monitor monitor =
        monitor(Threshold.above(ERRORS, 0.05, ofMinutes(1)).per(WEB, ofMinutes(1)).by("host"));
    store.counter("web", "host", "a", "status", "500").increment();
    now = now.plusSeconds(60);

    Alert alert = monitor.poll().get(0);

    assertThat(alert.group()).isEqualTo(Map.of("host", "a"));
    assertThat(alert.threshold())
        .hasToString(
            "web{status=\"500\",host=\"a\"} per web{host=\"a\"}, ratio of each 1m, above 0.05 for 1m");
  }

  @Test
  void whatCannotBeJudgedIsRefused() {
    Threshold busy = Threshold.above(WEB, 1, ofSeconds(1));
    for (Aggregate<?> aggregate : List.of(Aggregate.MAX_AT, Aggregate.RATIO)) {
      assertThatIllegalArgumentException().isThrownBy(() -> busy.judgedBy(ofSeconds(1), aggregate));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Threshold.silent(WEB, ofSeconds(1)).judgedBy(ofSeconds(1), SUM));
    assertThatExceptionOfType(WrongKindException.class)
        .isThrownBy(
            () ->
                play(
                    busy.judgedBy(ofSeconds(1), Aggregate.LAST),
                    2,
                    second -> store.counter("web").increment()));
  }
}
