package dev.tallyring.store.internal.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.roaringbitmap.RoaringBitmap;

class ExpiryTest {
  private static final Duration LEAST = Duration.ofSeconds(1);

  /** Three slots of seconds, and two in each other tier. */
  private static final Retention RETENTION =
      new Retention(Duration.ofHours(1), LEAST, LEAST, LEAST);

  private static final ByTier<TimeSet> NO_WRITES = ByTier.all(TimeSet.NONE);

  @Test
  void onlyHoursWithDataUpToTheClockTakeASlot() {
    TierState state = holding(hours(1, 5, 6).plus(TimeSet.between(9 * 3_600, 500 * 3_600)));
    assertThat(leaving(state, NO_WRITES, 9).get(Tier.SECOND)).isEqualTo(hours(1));
    assertThat(leaving(state, NO_WRITES, 11).get(Tier.SECOND)).isEqualTo(hours(1, 5, 6));
    assertThat(leaving(holding(hours(1, 5, 6)), NO_WRITES, 99_999).get(Tier.SECOND))
        .isEqualTo(TimeSet.NONE);
  }

  @Test
  void aDayOfMinutesStaysWhileItsSecondsDo() {
    TierState state = holding(hours(0, 24, 48, 72));
    assertThat(leaving(state, NO_WRITES, 72).get(Tier.MINUTE))
        .isEqualTo(TimeSet.between(0, 86_400));
  }

  @Test
  void writesSkipAnEmptyWindowThatWouldLeaveAtOnce() {
    TierState state = holding(hours(2, 5, 6));
    Expiry expiry =
        Expiry.plan(state, NO_WRITES.with(Tier.SECOND, hours(1, 2, 7)), RETENTION, 7 * 3_600);
    assertThat(expiry.forLanding(state).gone().get(Tier.SECOND)).isEqualTo(hours(1));
    assertThat(expiry.applyTo(state).gone().get(Tier.SECOND)).isEqualTo(hours(1, 2));
  }

  @Test
  void aRestoredHourTakesTheMinutesAndSecondsOfItsDay() {
    ByTier<TimeSet> leaving = leaving(holding(hours(3)), NO_WRITES.with(Tier.HOUR, hours(5)), 5);
    assertThat(List.of(leaving.get(Tier.SECOND), leaving.get(Tier.MINUTE)))
        .containsOnly(TimeSet.between(0, 86_400));
    assertThat(leaving.get(Tier.HOUR)).isEqualTo(TimeSet.NONE);
  }

  @Test
  void aSparseMetricDoesNotRememberEachHourThatLeft() {
    TimeSet everyOther = hours(IntStream.range(0, 500).map(i -> 2 * i).toArray());
    TierState state = holding(everyOther);
    TimeSet gone =
        Expiry.plan(state, NO_WRITES, Retention.DEFAULT.with(Tier.SECOND, LEAST), 999 * 3_600)
            .applyTo(state)
            .gone()
            .get(Tier.SECOND);
    assertThat(gone.ranges()).isLessThanOrEqualTo(32);
    assertThat(everyOther.minus(gone)).isEqualTo(hours(996, 998));
  }

  private static ByTier<TimeSet> leaving(TierState state, ByTier<TimeSet> written, long nowHour) {
    return Expiry.plan(state, written, RETENTION, nowHour * 3_600).leaving();
  }

  static TierState holding(TimeSet seconds) {
    return new TierState(ByTier.of(seconds::windows), NO_WRITES, NO_WRITES);
  }

  static TimeSet hours(int... numbers) {
    return TimeSet.ofHours(RoaringBitmap.bitmapOf(numbers));
  }
}
