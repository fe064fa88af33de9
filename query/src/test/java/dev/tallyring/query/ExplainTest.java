package dev.tallyring.query;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Each test adds one thing to twenty ordinary minutes of a small service, and asks about it. */
class ExplainTest extends StoreFixture {
  private static final int SECONDS = 1_200;
  private static final int ONSET = 1_100;
  private static final List<String> STATUSES = List.of("200", "201", "404");
  private static final Instant FIRST = START.minus(ofDays(1));

  private final Random random = new Random(1);
  private BulkLoad.Batch batch;
  private long millis;
  private String silentPage = "";

  private void live(IntConsumer eachSecond) {
    try (BulkLoad load = store.bulkLoad()) {
      batch = load.newBatch();
      for (int second = 0; second < SECONDS; second++) {
        millis = time(second).toEpochMilli();
        eachSecond.accept(second);
        for (int n = 20 + random.nextInt(10); n > 0; n--) {
          String page = "/" + random.nextInt(1 + random.nextInt(6));
          if (!page.equals(silentPage)) {
            request(page, STATUSES.get(Math.max(0, random.nextInt(40) - 37)), 0.05);
          }
        }
      }
      load.commit();
    }
  }

  private void request(String page, String status, double usualSeconds) {
    String outcome = status.charAt(0) + "xx";
    series("web", Kind.COUNTER, "page", page, "status", status, "outcome", outcome).add(millis, 1);
    series("took", Kind.GAUGE, "page", page)
        .record(millis, usualSeconds * Math.exp(0.5 * random.nextGaussian()));
  }

  private BulkLoad.Series series(String metric, Kind kind, String... labels) {
    Map<String, String> named = new TreeMap<>();
    for (int i = 0; i < labels.length; i += 2) {
      named.put(labels[i], labels[i + 1]);
    }
    return batch.series(metric, kind, named);
  }

  /** Twenty seconds of slow 503s on a page that nobody asked for before. */
  private void burst(int second) {
    for (int n = 0; n < 30 && second >= ONSET && second < ONSET + 20; n++) {
      request("/new", "503", 5);
    }
  }

  private static Instant time(int second) {
    return FIRST.plusSeconds(second);
  }

  private List<Finding> findings(int second, int seconds) {
    return Explain.at(time(second)).window(ofSeconds(seconds)).ask(store).findings();
  }

  private static List<String> names(List<Finding> findings) {
    return findings.stream().map(each -> each.selector().toString().replace("\"", "")).toList();
  }

  @Test
  void aBurstHasOneRowForWhereAndOneForWhat() {
    live(this::burst);

    List<Finding> findings = findings(ONSET, 20);

    assertThat(names(findings))
        .containsExactlyInAnyOrder("web{page=/new}", "web{status=503}", "took{page=/new}");
    Finding page = findings.get(names(findings).indexOf("web{page=/new}"));
    assertThat(page.value()).isEqualTo(600L);
    assertThat(page.usual()).isZero();
    assertThat(page.exact()).isTrue();
    assertThat(page.aliases()).contains(Selector.parse("web{outcome=5xx}"), Selector.of("web"));
  }

  @Test
  void anySecondOfAnIncidentGivesItsCauseAndItsStart() {
    live(this::burst);

    for (int second = ONSET; second < ONSET + 20; second++) {
      List<Finding> findings = findings(second, 1);
      assertThat(names(findings))
          .as("second %d", second)
          .containsExactlyInAnyOrder("web{page=/new}", "web{status=503}", "took{page=/new}");
      assertThat(findings).extracting(Finding::since).containsOnly(time(ONSET));
    }
  }

  @Test
  void theMomentsBeforeAndAfterAnIncidentAreOrdinary() {
    live(this::burst);

    for (int window : List.of(1, 5, 20)) {
      for (int second = 900; second < SECONDS - window; second += 7) {
        if (second + window <= ONSET || second >= ONSET + 20) {
          assertThat(findings(second, window)).as("%d s from %d", window, second).isEmpty();
        }
      }
    }
  }

  @Test
  void aPageThatFallsSilentIsFound() {
    live(second -> silentPage = second >= ONSET ? "/0" : "");

    List<Finding> findings = findings(ONSET + 30, 1);

    assertThat(names(findings)).first().isEqualTo("web{page=/0}");
    assertThat(findings.get(0).value()).isEqualTo(0L);
    assertThat(findings.get(0).usual()).isBetween(9.0, 11.0);
  }

  @Test
  void aStrayEventIsNoFindingAndAStraySampleComesLast() {
    live(
        second -> {
          burst(second);
          if (second == ONSET) {
            series("web", Kind.COUNTER, "page", "/odd", "status", "418").add(millis, 1);
          }
          if (second == ONSET || random.nextInt(20) == 0) {
            series("job.seconds", Kind.GAUGE).record(millis, second == ONSET ? 9_000 : 1);
          }
        });

    assertThat(names(findings(ONSET, 1))).hasSize(4).last().isEqualTo("job.seconds");
  }

  @Test
  void aJobThatRunsEveryMinuteIsUsual() {
    live(second -> series("jobs", Kind.COUNTER).add(millis, second % 60 == 0 ? 500 : 1));

    assertThat(findings(1_140, 1)).isEmpty();
  }

  @Test
  void whatIsSampledEachHalfHourIsWeighedAgainstItsEarlierSamples() {
    for (int poll = 0; poll <= 40; poll++) {
      long at = time(1_800 * poll).toEpochMilli();
      int size = poll == 40 ? 20 : 1;
      store.counter("rides").addAt(at, size * (900L + random.nextInt(200)));
      store.gauge("cpu").recordAt(at, size * (4 + random.nextDouble()));
    }

    assertThat(findings(1_800 * 39, 1)).isEmpty();
    assertThat(names(findings(1_800 * 40, 1))).containsExactlyInAnyOrder("rides", "cpu");
  }

  @Test
  void aChangeOfMinutesAgoComesAfterAFreshOneAndIsUsualIfItIsSmall() {
    live(
        second -> {
          series("threads", Kind.GAUGE).record(millis, second < ONSET - 300 ? 100 : 130);
          series("cached", Kind.GAUGE).record(millis, second < ONSET - 300 ? 1e6 : 1e4);
          series("waiting", Kind.GAUGE).record(millis, second < ONSET ? 10 : 40);
        });

    assertThat(names(findings(ONSET - 300, 1))).containsExactly("cached", "threads");
    assertThat(names(findings(ONSET, 1))).containsExactly("waiting", "cached");
  }

  @Test
  void aPauseJustBeforeTheWindowCounts() {
    live(
        second -> {
          if (second == ONSET - 1 || (second < ONSET - 10 && random.nextInt(15) == 0)) {
            double pause = second == ONSET - 1 ? 2 : 0.01 + 0.005 * random.nextDouble();
            series("gc.pause", Kind.GAUGE).record(millis, pause);
          }
        });

    List<Finding> findings = findings(ONSET, 1);

    assertThat(names(findings)).containsExactly("gc.pause");
    assertThat(findings.get(0).start()).isEqualTo(time(ONSET - 1));
  }

  @Test
  void aHostThatMovesItsWholeMetricIsNamedThoughItSaws() {
    live(
        second -> {
          for (int host = 0; host < 8 && second % 5 == 0; host++) {
            double heap = 600 + 6 * ((second + 17 * host) % 130);
            series("heap", Kind.GAUGE, "host", "h" + host)
                .record(millis, host == 3 && second >= ONSET ? 4 * heap : heap);
          }
        });

    assertThat(names(findings(ONSET, 20))).containsExactly("heap{host=h3}");
  }

  @Test
  void spansThatPileUpAreFoundByTheirMeanLevel() {
    live(
        second ->
            series("open", Kind.SPAN, "queue", "q" + second % 2)
                .addSpan(millis, millis + 4_000, second > ONSET && second % 2 == 1 ? 20 : 1));

    List<Finding> findings = findings(ONSET + 10, 10);

    assertThat(names(findings)).containsExactly("open{queue=q1}");
    assertThat(findings.get(0).value()).isEqualTo(40.0);
    assertThat(findings.get(0).usual()).isEqualTo(2.0);
  }

  @Test
  void thePeakOfAQueryIsAMoment() {
    live(this::burst);

    Explanation answer = Explain.peakOf(Query.of("web")).window(ofSeconds(20)).top(2).ask(store);

    assertThat(answer.start()).isEqualTo(time(ONSET));
    assertThat(names(answer.findings())).isEqualTo(names(findings(ONSET, 20)).subList(0, 2));
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> Explain.peakOf(Query.of("web").from(START)).ask(store));
  }

  @Test
  void expiredSecondsAreExplainedByTheirMinuteAndMarked() {
    keep(ofHours(1), ofDays(30));
    live(this::burst);
    for (int hour = 20; hour >= 0; hour--) {
      long at = START.minus(ofHours(hour)).toEpochMilli();
      store.counter("web", "page", "/0", "status", "200", "outcome", "2xx").addAt(at, 1);
      store.gauge("took", "page", "/0").recordAt(at, 0.05);
    }
    reopen();

    List<Finding> findings = findings(ONSET, 20);

    assertThat(names(findings)).contains("web{page=/new}", "took{page=/new}");
    assertThat(findings).extracting(Finding::exactness).containsOnly(Exactness.SECONDS_EXPIRED);
  }

  @Test
  void withoutHistoryNothingIsWeighed() {
    assertThat(Explain.at(START).ask(store).weighedMetrics()).isZero();
    live(second -> {});

    assertThat(Explain.at(time(3)).ask(store).weighedMetrics()).isZero();
    assertThat(Explain.at(START).ask(store).weighedMetrics()).isZero();
    assertThat(Explain.at(time(ONSET)).ask(store).weighedMetrics()).isEqualTo(2);
  }

  @Test
  void extremeSamplesAreWeighedLikeAnyOthers() {
    live(
        second -> {
          boolean hit = second >= ONSET;
          series("cold", Kind.GAUGE).record(millis, (hit ? -90 : -5) + random.nextGaussian());
          series("huge", Kind.GAUGE).record(millis, Double.MAX_VALUE);
          series("zero", Kind.GAUGE).record(millis, 0);
        });

    assertThat(names(findings(ONSET, 5))).containsExactly("cold");
  }

  @Test
  void aTimeoutStopsIt() {
    live(second -> {});

    assertThatExceptionOfType(QueryStoppedException.class)
        .isThrownBy(() -> Explain.at(time(ONSET)).timeout(Duration.ZERO).ask(store));
  }
}
