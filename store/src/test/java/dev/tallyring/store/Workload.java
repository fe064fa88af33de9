package dev.tallyring.store;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Random;

/** Seeded writes that crowd around bucket edges and each other, on a clock that leaps ahead. */
final class Workload implements InstantSource {
  /** Two segments in each tier but the last, which forgets nothing. */
  static final Retention TIGHT =
      new Retention(
          Duration.ofSeconds(1),
          Duration.ofSeconds(1),
          Duration.ofSeconds(1),
          Duration.ofDays(9_000));

  private static final long START_MILLIS = 1_700_000_000_000L;
  private static final long[] LEAPS_MILLIS = {1_000, 3_600_000, 86_400_000, 40 * 86_400_000L};

  private final Random random;
  private final long[] spots = new long[12];
  private long nowMillis = START_MILLIS;

  Workload(Random random) {
    this.random = random;
    Arrays.fill(spots, START_MILLIS);
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochMilli(nowMillis);
  }

  void leap() {
    advance(Duration.ofMillis(LEAPS_MILLIS[random.nextInt(LEAPS_MILLIS.length)]));
  }

  void advance(Duration time) {
    nowMillis += time.toMillis();
    spots[random.nextInt(spots.length)] = edge(nowMillis / 1000) * 1000;
  }

  /** The edge of a bucket of any tier, at or before {@code second}. */
  long edge(long second) {
    return Tier.values()[random.nextInt(Tier.values().length)].floor(second);
  }

  long time() {
    long spot = random.nextBoolean() ? nowMillis : spots[random.nextInt(spots.length)];
    return spot
        + 250L * (random.nextInt(4) == 0 ? random.nextInt(-600, 600) : random.nextInt(-8, 8));
  }

  Kind kind() {
    return Kind.values()[random.nextInt(Kind.values().length)];
  }

  String series() {
    return String.valueOf((char) ('a' + random.nextInt(3)));
  }

  /** A write up to 40 days ahead of the clock, or a lease of up to three hours. */
  Model.Write ahead() {
    return ahead(10_800_000);
  }

  Model.Write ahead(int longestLeaseMillis) {
    long leap = LEAPS_MILLIS[random.nextInt(LEAPS_MILLIS.length)];
    long millis = nowMillis + random.nextInt(2) * leap + 250L * random.nextInt(-8, 8);
    return write(
        kind(),
        millis,
        millis + (random.nextInt(6) == 0 ? random.nextInt(longestLeaseMillis) : 2_000));
  }

  /** A write from years ago. Each kind has an age of its own. */
  Model.Write old() {
    Kind kind = kind();
    long millis =
        START_MILLIS
            - Duration.ofDays(700L * kind.toString().length()).toMillis()
            + 1_800_000L * random.nextInt(100);
    return write(kind, millis, millis + 2_000);
  }

  Model.Write write() {
    long millis = time();
    long endMillis = millis + random.nextInt(random.nextInt(8) == 0 ? 150_000 : 4_000);
    return write(kind(), millis, endMillis);
  }

  /** Samples are quarters, so that their sums are the same in any order. */
  private Model.Write write(Kind kind, long millis, long endMillis) {
    return new Model.Write(
        kind, series(), millis, endMillis, random.nextInt(1, 4), random.nextInt(-20, 20) / 4.0);
  }
}
