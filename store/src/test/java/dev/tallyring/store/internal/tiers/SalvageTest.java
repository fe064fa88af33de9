package dev.tallyring.store.internal.tiers;

import static dev.tallyring.store.internal.tiers.ExpiryTest.holding;
import static dev.tallyring.store.internal.tiers.ExpiryTest.hours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.run.TimeSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.roaringbitmap.RoaringBitmap;

/** A metric with seconds from 10:00 to 12:00, summarised up to 11:00. Its files have no rows. */
class SalvageTest {
  private static final int METRIC = 1;
  private static final int NEIGHBOUR = 2;

  private final Segment tenOClock = segment(1, Tier.SECOND, 10, METRIC);
  private final Segment elevenOClock = segment(2, Tier.SECOND, 11, METRIC);
  private final Segment minutes = segment(3, Tier.MINUTE, 10, METRIC);
  private final Segment hour = segment(4, Tier.HOUR, 10, METRIC);
  private final Segment neighbours = segment(5, Tier.SECOND, 11, NEIGHBOUR);
  private TierState state =
      holding(hours(10, 11))
          .withStale(Tier.MINUTE, hours(11))
          .withStale(Tier.HOUR, hours(11))
          .withStale(Tier.DAY, hours(11).buckets(Tier.DAY));

  @Test
  void summarisedSecondsAreThenKeptByTheMinute() {
    Salvage salvage = without(tenOClock);
    assertThat(salvage.rings().state(METRIC).gone().get(Tier.SECOND)).isEqualTo(hours(10));
    assertThat(salvage.rings().resolutions(METRIC, "m").at(10 * 3_600).finest())
        .isEqualTo(Tier.MINUTE);
    assertThat(salvage.lost()).containsExactly(Map.entry(METRIC, TimeSet.NONE));
    assertThat(salvage.describe(tenOClock))
        .contains("the seconds from 1970-01-01T10:00:00Z", "still have their sums");
  }

  @Test
  void secondsWithoutMinutesAreLostToTheirMetricAlone() {
    Salvage salvage = without(elevenOClock);
    assertThat(salvage.lost()).containsExactly(Map.entry(METRIC, hours(11)));
    assertThat(salvage.rings().segments()).contains(neighbours);
    assertThat(salvage.describe(elevenOClock))
        .contains("data from 1970-01-01T11:00:00Z to 1970-01-01T12:00:00Z is lost");
  }

  @Test
  void aSummaryIsRebuiltFromTheFinerTier() {
    Salvage salvage = without(minutes);
    assertThat(salvage.rings().state(METRIC).stale().get(Tier.MINUTE)).isEqualTo(hours(10, 11));
    assertThat(salvage.describe(minutes)).contains("nothing is lost");
  }

  @Test
  void twoTiersThatAreDamagedTogetherLeaveTheThird() {
    Salvage salvage = without(tenOClock, minutes);
    assertThat(salvage.rings().resolutions(METRIC, "m").at(10 * 3_600).finest())
        .isEqualTo(Tier.HOUR);
    assertThat(salvage.lost()).containsEntry(METRIC, TimeSet.NONE);
  }

  @Test
  void aLateEventThatWasNotSummarisedMakesItsHourIncomplete() {
    state = state.withStale(Tier.MINUTE, hours(11).plus(TimeSet.between(36_000, 36_060)));
    Salvage salvage = without(tenOClock);
    assertThat(salvage.lost().get(METRIC).overlaps(36_000, 36_060)).isTrue();
    assertThat(salvage.rings().segments()).contains(minutes);
  }

  private Salvage without(Segment... damaged) {
    List<Segment> all = List.of(tenOClock, elevenOClock, minutes, hour, neighbours);
    return new Salvage(
        new Rings(all, Map.of(METRIC, state, NEIGHBOUR, holding(hours(11))), Losses.NONE),
        List.of(damaged));
  }

  private static Segment segment(int number, Tier tier, long hour, int metric) {
    Area area = new Area(tier, hour * 3_600, (hour + 1) * 3_600, RoaringBitmap.bitmapOf(metric));
    ByteWriter file = FileType.SEGMENT.header();
    Sink sink =
        new Sink() {
          @Override
          public long size() {
            return file.size();
          }

          @Override
          public void append(ByteWriter bytes) {
            file.put(bytes.array(), bytes.size());
          }
        };
    try {
      Segment.finish(
          sink, tier, area.window(), List.of(), new RoaringBitmap(), new RollUpDirectory());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Segment(
        new Segment.Ref(area, number, file.size()),
        ByteSource.of("empty", file.toArray(), file.size()));
  }
}
