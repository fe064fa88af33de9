package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.tallyring.store.Store;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which rows say that overflowed or dropped events may belong to them. */
class LostDataTest extends StoreFixture {
  private static final long HOUR_MILLIS = 3_600_000;

  @Override
  Store.Builder builder() {
    return super.builder().maxSeries(20);
  }

  /** One key in the first hour, and far too many in the second. */
  private void overflow() {
    store.counter("logins", "key", "first").addAt(START.toEpochMilli() - HOUR_MILLIS, 1);
    for (int key = 0; key < 50; key++) {
      store.counter("logins", "key", "k" + key).increment();
    }
  }

  private List<Exactness> hourly(Query query) {
    return query.aggregate(SUM).step(Duration.ofHours(1)).list(store).stream()
        .map(Row::exactness)
        .toList();
  }

  @Test
  void onlyRowsThatNeedTheLostLabelsAreMarked() {
    overflow();

    assertThat(hourly(Query.of("logins"))).containsOnly(Exactness.EXACT);
    assertThat(hourly(Query.of("logins{overflow=true}"))).containsOnly(Exactness.EXACT);
    assertThat(hourly(Query.of("logins{key=~\"k.*\"}")))
        .containsExactly(Exactness.EXACT, Exactness.SERIES_OVERFLOW);
    assertThat(hourly(Query.of("logins").by("key")))
        .startsWith(Exactness.EXACT, Exactness.SERIES_OVERFLOW);
    assertThat(Query.of("logins").peaks().top(1).list(store))
        .extracting(Peak::exactness)
        .containsExactly(Exactness.EXACT);
    assertThat(Query.of("logins").peaks().top(1).breakdown("key").list(store))
        .extracting(Peak::exactness)
        .containsExactly(Exactness.SERIES_OVERFLOW);
  }

  @Test
  void theChoiceOfTopGroupsRestsOnTheWholeRange() {
    overflow();

    assertThat(
            Query.of("logins{key=~\"first|k1\"}")
                .by("key")
                .aggregate(SUM)
                .step(Duration.ofHours(1))
                .top(1)
                .list(store))
        .extracting(Row::exactness)
        .containsExactly(Exactness.SERIES_OVERFLOW, Exactness.SERIES_OVERFLOW);
  }

  @Test
  void aFilterThatMatchesNoSeriesMayStillHaveHadData() {
    overflow();
    Query lost = Query.of("logins{key=k49}");

    assertThat(lost.aggregate(SUM).list(store))
        .extracting(row -> row.getLong(SUM), Row::exactness)
        .containsExactly(tuple(0L, Exactness.SERIES_OVERFLOW));
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> lost.peaks().list(store))
        .withMessageContaining("too many series");
  }

  @Test
  void aDropMarksItsPeriodAndAllTimeAlsoAfterARestart() {
    store.counter("bytes").add(5);
    store.flush();
    store.counter("other").addAt(START.toEpochMilli() - 2 * HOUR_MILLIS, 1);
    store.counter("bytes").addAt(START.toEpochMilli() - 2 * HOUR_MILLIS, Long.MAX_VALUE);
    reopen();

    assertThat(hourly(Query.of("bytes").from(START.minusSeconds(7_200))))
        .containsExactly(Exactness.EVENTS_DROPPED, Exactness.EXACT, Exactness.EXACT);
    assertThat(Query.of("bytes").aggregate(SUM).list(store))
        .extracting(Row::exactness)
        .containsExactly(Exactness.EVENTS_DROPPED);
    assertThat(Query.of("bytes").aggregate(SUM).compare(Duration.ofDays(1)).list(store))
        .extracting(Row::exactness)
        .containsExactly(Exactness.EVENTS_DROPPED);
    assertThat(Query.of("bytes").runs().above(0).list(store))
        .extracting(Run::exactness)
        .containsExactly(Exactness.EVENTS_DROPPED);
    Query restOfTheHour =
        Query.of("bytes").from(START.minusSeconds(7_140)).to(START.minusSeconds(7_080));
    assertThat(restOfTheHour.aggregate(SUM).list(store))
        .extracting(Row::exactness)
        .containsExactly(Exactness.EVENTS_DROPPED);
    assertThat(hourly(Query.of("other"))).containsOnly(Exactness.EXACT);
  }
}
