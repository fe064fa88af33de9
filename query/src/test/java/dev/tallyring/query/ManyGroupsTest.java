package dev.tallyring.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups that share a scan answer as each does by itself, however the batches fall. */
class ManyGroupsTest extends StoreFixture {
  private static final int PLAYERS = 250;
  private static final int SECONDS = 5 * 3_600;
  private static final Instant FIRST = START.minusSeconds(14 * 3_600);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachGroupHasTheRowsOfItsFilter(boolean expired) {
    Random random = new Random(7);
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int event = 0; event < 60_000; event++) {
        // A few players are busy, and most are nearly silent.
        Map<String, String> labels =
            Map.of(
                "player",
                "p" + random.nextInt(1 + random.nextInt(PLAYERS)),
                "action",
                "a" + random.nextInt(3));
        long millis = FIRST.toEpochMilli() + random.nextInt(SECONDS * 1_000);
        batch.series("events", Kind.COUNTER, labels).add(millis, 1 + random.nextInt(3));
        batch.series("took", Kind.GAUGE, labels).record(millis, random.nextInt(1_000));
        if (event % 10 == 0) {
          batch
              .series("open", Kind.SPAN, labels)
              .addSpan(millis, millis + random.nextInt(200_000), 1);
        }
      }
      load.commit();
    }
    if (expired) {
      keep(Duration.ofHours(2), Duration.ofDays(90));
    }
    for (String metric : List.of("events", "open", "took")) {
      compare(metric, query -> query.aggregate(Aggregate.SUM));
      compare(metric, query -> query.aggregate(Aggregate.MIN, Aggregate.MAX, Aggregate.MAX_AT));
      compare(metric, query -> query.aggregate(Aggregate.percentile(99)).step(Duration.ofHours(1)));
      compare(metric, query -> query.aggregate().step(Duration.ofSeconds(50)));
      compare(metric, query -> query.peaks().top(2));
      compare(metric, query -> query.peaks().top(1));
      compare(metric, query -> query.peaks().window(Duration.ofMinutes(5)).top(2));
      compare(metric, query -> query.peaks().window(Duration.ofMinutes(7)).aligned().top(2));
      compare(metric, query -> query.runs().below(1).lasting(Duration.ofMinutes(5)));
      compare(metric, query -> query.runs().above(3));
    }
  }

  /** The oldest day has lost some of its seconds, so that one must not be subtracted from. */
  @Test
  void sumsOfMostOfADayAreThoseOfTheEvents() {
    Random random = new Random(7);
    long first = START.getEpochSecond() - 3 * 86_400;
    long[][] seconds = new long[20][300];
    for (int player = 0; player < seconds.length; player++) {
      Arrays.setAll(seconds[player], unused -> first + random.nextInt(3 * 86_400));
      for (long second : seconds[player]) {
        store.counter("events", "player", "" + player).addAt(second * 1_000, 1);
      }
    }
    keep(Duration.ofHours(60), Duration.ofDays(90));
    for (int i = 0; i < 40; i++) {
      long from = Tier.MINUTE.floor(first + random.nextInt(2 * 86_400));
      long to = Tier.MINUTE.floor(from + random.nextInt(2 * 86_400));
      Query range =
          Query.of("events").from(Instant.ofEpochSecond(from)).to(Instant.ofEpochSecond(to));
      List<Row> rows = range.by("player").aggregate(Aggregate.SUM).list(store);
      assertThat(rows).hasSize(seconds.length).allMatch(Row::exact);
      for (Row row : rows) {
        long[] own = seconds[Integer.parseInt(row.group().get("player"))];
        assertThat(row.getLong(Aggregate.SUM))
            .isEqualTo(Arrays.stream(own).filter(second -> second >= from && second < to).count());
      }
    }
  }

  private void compare(String metric, Function<Query, Question<?>> question) {
    try (Snapshot snapshot = store.snapshot()) {
      List<? extends Answer> together =
          question.apply(ragged(Selector.of(metric)).by("player")).list(snapshot);
      assertThat(together).isNotEmpty().extracting(row -> row.group().get("player")).isSorted();
      for (int number = 0; number < PLAYERS; number += 1 + number / 8) {
        Map<String, String> group = Map.of("player", "p" + number);
        Query alone =
            ragged(Selector.of(metric).where("player", "p" + number)).by("player").allowNoSeries();
        assertThat(together.stream().filter(row -> row.group().equals(group)).toList())
            .isEqualTo(question.apply(alone).list(snapshot));
      }
    }
  }

  private static Query ragged(Selector selector) {
    return Query.of(selector).from(FIRST.plusSeconds(77)).to(FIRST.plusSeconds(SECONDS - 1_234));
  }
}
