package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each test changes the store and the model alike, and they are compared after a restart. */
class KeepAndDeleteTest {
  private static final long TWO_HOURS_AGO = SampleStore.NOW_SECOND - 2 * 3_600;
  private static final long YESTERDAY = SampleStore.NOW_SECOND - 86_400;

  private final SimulatedDisk disk = SampleStore.write();
  private final Model model = SampleStore.model();
  private final Store store = disk.builder(SampleStore.clock()).open();

  @AfterEach
  void compare() {
    store.close();
    try (Store reopened = disk.builder(SampleStore.clock()).open();
        Snapshot snapshot = reopened.snapshot()) {
      model.check(snapshot);
    }
  }

  @Test
  void shrinkingKeepsEveryTotalAndGrowingBringsNothingBack() {
    assertThat(finestAt(TWO_HOURS_AGO)).isEqualTo(Tier.SECOND);
    store.keep(SampleStore.RETENTION.with(Tier.SECOND, Duration.ofSeconds(1)));
    assertThat(finestAt(TWO_HOURS_AGO)).isEqualTo(Tier.MINUTE);
    store.keep(Retention.DEFAULT);
    assertThat(finestAt(TWO_HOURS_AGO)).isEqualTo(Tier.MINUTE);
  }

  @Test
  void aSnapshotKeepsWhatIsDeletedAfterIt() {
    try (Snapshot before = store.snapshot()) {
      for (Kind kind : Kind.values()) {
        store.delete(before.select(kind.toString()).orElseThrow().where("s", "a"));
        model.delete(kind, "a", 0, Snapshot.END_OF_TIME_SECOND);
      }
      SampleStore.model().check(before);
    }
  }

  @Test
  void deletesARangeToTheSecond() {
    long from = TWO_HOURS_AGO + 31;
    long to = TWO_HOURS_AGO + 200;
    for (Kind kind : Kind.values()) {
      with(kind, all -> delete(all.where("s", "b"), from, to));
      model.delete(kind, "b", from, to);
    }
  }

  @Test
  void refusesAnEdgeThatCutsDownsampledData() {
    assertThatThrownBy(() -> with(Kind.COUNTER, all -> delete(all, YESTERDAY + 5, YESTERDAY + 60)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(
            "Nothing was deleted", "2024-02-29T12:00:00Z or 2024-02-29T12:01:00Z");
  }

  @Test
  void aDeletedMetricFreesItsNameAndItsNotes() {
    with(Kind.COUNTER, store::delete);
    for (String series : new String[] {"a", "b", "\u00fc"}) {
      model.delete(Kind.COUNTER, series, 0, Snapshot.END_OF_TIME_SECOND);
    }
    store.gauge("counter").record(1);
    try (Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.note("counter", "file")).isEmpty();
      Selection reborn = snapshot.select("counter").orElseThrow();
      assertThat(reborn.metric().kind()).isEqualTo(Kind.GAUGE);
      store.delete(reborn);
    }
  }

  private void delete(Selection series, long fromSecond, long toSecond) {
    store.delete(series, Instant.ofEpochSecond(fromSecond), Instant.ofEpochSecond(toSecond));
  }

  private void with(Kind kind, Consumer<Selection> action) {
    try (Snapshot snapshot = store.snapshot()) {
      action.accept(snapshot.select(kind.toString()).orElseThrow());
    }
  }

  private Tier finestAt(long second) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.resolutionAt(second).finest();
    }
  }
}
