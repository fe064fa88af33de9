package dev.tallyring.query.model;

import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded writes of all kinds, in bursts that crowd round bucket edges and often come late. */
public final class Writes {
  /** Later than any write. */
  public static final Instant NOW = Instant.parse("2100-01-01T00:00:00Z");

  private static final long DAY = 86_400;

  private final Random random;
  private final long longestLeapSeconds;
  private final List<Long> visited = new ArrayList<>();

  /** The evening before Europe's clocks go forward, or back. */
  private long second;

  public Writes(Random random) {
    this(random, pick(random, 7_200L, DAY, 5 * DAY, 60 * DAY, 900 * DAY));
  }

  /** Writes that lie years apart, and so outlast even the day tier of a short retention. */
  public static Writes overDecades(Random random) {
    return new Writes(random, 900 * DAY);
  }

  private Writes(Random random, long longestLeapSeconds) {
    this.random = random;
    this.longestLeapSeconds = longestLeapSeconds;
    this.second =
        Instant.parse(pick(random, "2024-03-30T20:00:00Z", "2024-10-26T20:00:00Z"))
            .getEpochSecond();
  }

  @SafeVarargs
  static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Mostly so short that the rings wrap. */
  public Retention retention() {
    return new Retention(
        Duration.ofHours(pick(random, 1, 1, 3, 1_000)),
        Duration.ofDays(pick(random, 1, 1, 3, 1_000)),
        Duration.ofDays(pick(random, 1, 1, 3_000)),
        Duration.ofDays(pick(random, 1, 30_000)));
  }

  /** A clock that stands after all writes, or amid them, so that many lie in its future. */
  public Instant clock() {
    return random.nextInt(3) > 0
        ? NOW
        : Instant.ofEpochSecond(second + random.nextLong(3 * longestLeapSeconds));
  }

  /** Gives each kind's metric an age of its own. */
  public static Supplier<List<Write>> ofDifferentAges(Random random) {
    Map<Kind, Writes> metrics = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      metrics.put(kind, new Writes(random));
    }
    return () ->
        metrics.entrySet().stream()
            .flatMap(
                metric ->
                    metric.getValue().next().stream()
                        .filter(write -> write.kind() == metric.getKey()))
            .toList();
  }

  /** The next few bursts, shuffled or not. */
  public List<Write> next() {
    List<Write> writes = new ArrayList<>();
    for (int bursts = 1 + random.nextInt(6); bursts > 0; bursts--) {
      long start = nextStart();
      for (Kind kind : Kind.values()) {
        for (int series = random.nextInt(3); series > 0; series--) {
          burst(kind, start + random.nextInt(pick(random, 1, 20, 200)), writes);
        }
      }
    }
    if (random.nextBoolean()) {
      Collections.shuffle(writes, random);
    }
    return writes;
  }

  private long nextStart() {
    if (!visited.isEmpty() && random.nextInt(4) == 0) {
      return visited.get(random.nextInt(visited.size())) + random.nextInt(pick(random, 1, 4_000));
    }
    second +=
        random.nextLong(Math.min(longestLeapSeconds, pick(random, 7_200L, 900 * DAY, 900 * DAY)));
    long unit = pick(random, 1L, 60L, 3_600L, 3_600L, DAY);
    long start = second - second % unit - random.nextInt(pick(random, 1, 90));
    visited.add(start);
    return start;
  }

  private void burst(Kind kind, long start, List<Write> into) {
    String node = pick(random, "a", "b", "c");
    String zone = pick(random, "", "east");
    int strideMillis = pick(random, 250, 1_000, 1_000, 7_000, 100_000);
    int spread = pick(random, 1, 3, 10, 1_000);
    long millis = start * 1_000 + pick(random, 0, 0, 500, 999);
    for (int left = pick(random, 1, 2, 3, 10, kind == Kind.SPAN ? 20 : 150); left > 0; left--) {
      long amount = random.nextInt(60) == 0 ? 5_000_000_000L : 1 + random.nextInt(spread);
      int lengthMillis = random.nextInt(pick(random, 1_500, 30_000, 30_000, 200_000));
      if (random.nextInt(40) == 0) {
        lengthMillis = random.nextInt(8_000_000);
      }
      long signed = kind == Kind.GAUGE ? amount - 3 : amount;
      into.add(new Write(kind, node, zone, millis, millis + lengthMillis, signed));
      millis += strideMillis;
    }
  }
}
