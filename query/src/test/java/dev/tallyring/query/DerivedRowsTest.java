package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.COUNT;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MEAN;
import static dev.tallyring.query.Aggregate.RATIO;
import static dev.tallyring.query.Aggregate.SUM;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Top groups, rows left out, ratios and comparisons. */
class DerivedRowsTest extends StoreFixture {
  private static final Selector WEB = Selector.of("web");
  private static final int SECONDS = 600;
  private static final Instant FIRST = START.minusSeconds(SECONDS);

  private record Request(int second, String page, boolean failed) {}

  /** A question about the failed requests of each page, in seconds since {@link #FIRST}. */
  private record Ask(int from, int to, int step, int top, boolean skips, boolean per, int shift) {
    Aggregation question() {
      Query query =
          Query.of(WEB.where("status", "500"))
              .from(FIRST.plusSeconds(from))
              .to(FIRST.plusSeconds(to));
      Aggregation question = query.by("page").aggregate(SUM).step(ofSeconds(step));
      question = top > 0 ? question.top(top) : question;
      question = skips ? question.skipEmpty() : question;
      question = per ? question.per(WEB) : question;
      return shift > 0 ? question.compare(ofSeconds(shift)) : question;
    }
  }

  private final List<Request> requests = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyCombinationGivesWhatTheRequestsDo(long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < 150; i++) {
      String page = "/" + random.nextInt(1 + random.nextInt(12));
      Request request = new Request(random.nextInt(SECONDS), page, random.nextInt(4) == 0);
      requests.add(request);
      store
          .counter("web", "page", page, "status", request.failed ? "500" : "200")
          .addAt(FIRST.plusSeconds(request.second).toEpochMilli(), 1);
    }
    for (int round = 0; round < 100; round++) {
      int from = random.nextInt(SECONDS);
      Ask ask =
          new Ask(
              from,
              from + 1 + random.nextInt(SECONDS - from),
              List.of(10, 30, 60, 300).get(random.nextInt(4)),
              random.nextInt(3) * random.nextInt(5),
              random.nextBoolean(),
              random.nextBoolean(),
              random.nextInt(2) * random.nextInt(400));
      assertThat(ask.question().list(store)).as("%s", ask).isEqualTo(expected(ask));
    }
  }

  private List<Row> expected(Ask ask) {
    Comparator<String> mostFailed =
        Comparator.comparingLong(page -> -count(page, ask.from, ask.to, Request::failed));
    List<String> pages =
        requests.stream()
            .filter(request -> request.failed || ask.per)
            .map(Request::page)
            .distinct()
            .sorted(ask.top > 0 ? mostFailed.thenComparing(page -> page) : String::compareTo)
            .limit(ask.top > 0 ? ask.top : Long.MAX_VALUE)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (String page : pages) {
      for (int from = ask.from, to; from < ask.to; from = to) {
        to = Math.min(ask.to, (from / ask.step + 1) * ask.step);
        Map<Aggregate<?>, Object> values = new LinkedHashMap<>();
        long seen = 0;
        for (int shift : ask.shift > 0 ? List.of(0, ask.shift) : List.of(0)) {
          long failed = count(page, from - shift, to - shift, Request::failed);
          long all = ask.per ? count(page, from - shift, to - shift, request -> true) : 0;
          values.put(shift > 0 ? SUM.before() : SUM, failed);
          if (all > 0) {
            values.put(shift > 0 ? RATIO.before() : RATIO, (double) failed / all);
          }
          seen += failed + all;
        }
        if (seen > 0 || !ask.skips) {
          Instant start = FIRST.plusSeconds(from);
          rows.add(
              new Row(Map.of("page", page), start, FIRST.plusSeconds(to), values, Exactness.EXACT));
        }
      }
    }
    return rows;
  }

  private long count(String page, int from, int to, Predicate<Request> which) {
    return requests.stream()
        .filter(request -> request.page.equals(page))
        .filter(request -> request.second >= from && request.second < to)
        .filter(which)
        .count();
  }

  @Test
  void noErrorsAreARatioOfZeroButAMisspeltLabelIsRefused() {
    store.counter("web", "status", "200").add(5);

    assertThat(Query.of("web{status=500}").aggregate(SUM).per(WEB).list(store))
        .extracting(Row::values)
        .containsExactly(Map.of(SUM, 0L, RATIO, 0.0));
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> Query.of("web{stauts=500}").aggregate(SUM).per(WEB).list(store))
        .withMessageContaining("status");
  }

  @Test
  void aRatioOfTwoMetricsCoversTheTimeOfBoth() {
    store.counter("web").addAt(FIRST.toEpochMilli(), 30);
    store.counter("web").add(10);
    store.counter("errors").add(10);

    Row row = Query.of("errors").aggregate(SUM).per(WEB).first(store).orElseThrow();

    assertThat(row.start()).isEqualTo(FIRST);
    assertThat(row.getDouble(RATIO)).isEqualTo(0.25);
  }

  @Test
  void aDayEarlierIsTheSameTimeOnTheWallClock() {
    // In Brussels, 30 March 2025 had 23 hours.
    store.counter("web").addAt(millis("2025-03-29T08:30:00Z"), 1);
    store.counter("web").addAt(millis("2025-03-29T07:30:00Z"), 10);
    store.counter("web").addAt(millis("2025-03-30T07:30:00Z"), 100);
    Query nine =
        Query.of(WEB)
            .zone(ZoneId.of("Europe/Brussels"))
            .from(at("2025-03-30T07:00:00Z"))
            .to(at("2025-03-30T08:00:00Z"));

    assertThat(nine.aggregate(SUM).compare(ofDays(1)).list(store))
        .extracting(Row::values)
        .containsExactly(Map.of(SUM, 100L, SUM.before(), 1L));
  }

  @Test
  void aMonthEarlierIsAWholeMonthOfAnotherLength() {
    store.counter("web").addAt(millis("2025-01-31T12:00:00Z"), 1);
    store.counter("web").addAt(millis("2025-02-28T12:00:00Z"), 10);
    store.counter("web").addAt(millis("2025-03-01T00:00:00Z"), 100);
    Step month = Step.parse("1mo");

    assertThat(Query.of(WEB).aggregate(SUM).step(month).compare(month).list(store))
        .extracting(row -> row.getLong(SUM), row -> row.getLong(SUM.before()))
        .containsExactly(tuple(1L, 0L), tuple(10L, 1L), tuple(100L, 10L));
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 24, 168})
  void aShortStepMeetsOneOfItsOwnLengthAMonthEarlier(int hours) {
    Instant newYear = at("2025-01-01T00:00:00Z");
    for (int hour = 0; hour < 24 * 140; hour++) {
      store.counter("web").addAt(newYear.plus(ofHours(hour)).toEpochMilli(), 1);
    }
    Query spring = Query.of(WEB).from(at("2025-02-03T00:00:00Z")).to(at("2025-05-12T00:00:00Z"));

    assertThat(spring.aggregate(SUM).step(ofHours(hours)).compare(Step.parse("1mo")).list(store))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.getLong(SUM.before())).isEqualTo(row.getLong(SUM)));
  }

  @Test
  void aRowIsNotExactIfItsEarlierPeriodIsNot() {
    keep(ofHours(1), ofDays(30));
    for (int second = 0; second < 120; second++) {
      store.counter("web").addAt(START.minus(ofDays(2)).plusSeconds(second).toEpochMilli(), 1);
    }
    for (int hour = 47; hour >= 0; hour--) {
      store.counter("web").addAt(START.minus(ofHours(hour)).toEpochMilli(), 1);
    }
    reopen();
    Aggregation seconds = Query.of(WEB).from(START).to(START.plusSeconds(30)).aggregate(SUM);

    assertThat(seconds.first(store).orElseThrow().exact()).isTrue();
    assertThat(seconds.compare(ofDays(2)).first(store).orElseThrow().exactness())
        .isEqualTo(Exactness.EDGE_CUTS_BUCKET);
  }

  @Test
  void aGaugesGroupWithoutSamplesRanksBelowNegativeOnes() {
    store.gauge("heat", "room", "attic").recordAt(FIRST.toEpochMilli(), 30);
    store.gauge("heat", "room", "cellar").record(-5);
    store.gauge("heat", "room", "hall").record(0);
    Aggregation rooms = Query.of("heat").last(ofMinutes(1)).by("room").aggregate(MEAN, COUNT);

    assertThat(rooms.top(3).list(store))
        .extracting(row -> row.group().get("room"))
        .containsExactly("hall", "cellar", "attic");
    assertThat(rooms.skipEmpty().list(store))
        .extracting(row -> row.group().get("room"))
        .containsExactly("cellar", "hall");
  }

  @Test
  void derivedColumnsAreNotAskedForByName() {
    store.counter("web").add(1);

    for (Aggregate<?> derived : List.of(RATIO, MAX.before())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Query.of(WEB).aggregate(derived).list(store))
          .withMessageContaining("per or compare");
    }
  }
}
