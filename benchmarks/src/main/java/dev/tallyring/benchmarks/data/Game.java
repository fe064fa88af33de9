package dev.tallyring.benchmarks.data;

import dev.tallyring.store.Retention;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;

/**
 * The events of a made-up game: 40 a second on average, quiet at midnight and busy at noon, with
 * noise and about one spike a day. A longer game starts with the events of a shorter one.
 *
 * @param hours how long it lasts
 */
public record Game(int hours) {
  /** When all made-up data starts. */
  public static final long START_SECOND = Instant.parse("2024-03-01T00:00:00Z").getEpochSecond();

  /** Part of the name of each cached file. Raise it when the data or a peer's layout changes. */
  private static final int VERSION = 1;

  private static final int USUAL_HOURS = 12 * 24;
  private static final int DAY_SECONDS = 86_400;
  private static final int MEAN_PER_SECOND = 40;
  private static final double DAILY_SWING = 0.7;
  private static final int PLAYERS = 5_000;

  /** Each action as often as its weight says. */
  private static final Action[] DECK =
      Arrays.stream(Action.values())
          .flatMap(action -> Collections.nCopies(action.weight(), action).stream())
          .toArray(Action[]::new);

  /** Takes events in time order. */
  @FunctionalInterface
  public interface Listener {
    void on(long epochMillis, int player, Action action);
  }

  /** The usual game of 12 days and 41 million events, made {@code scale} times as long. */
  public static Game atScale(double scale) {
    return new Game((int) Math.max(1, Math.round(USUAL_HOURS * scale)));
  }

  public Range range() {
    return new Range(START_SECOND, START_SECOND + hours * 3_600L);
  }

  /** The part of which a store with the default retention keeps every second. */
  public Range keptSeconds() {
    return range().last(Retention.DEFAULT.seconds().toSeconds());
  }

  /** The name of a cached file that is made from this game. */
  public String fileName(String suffix) {
    return "game-v" + VERSION + "-" + hours + "h" + suffix;
  }

  /** Hands over all events, the same ones each time. */
  public void play(Listener listener) {
    SplittableRandom random = new SplittableRandom(1);
    long endSecond = range().toSecond();
    for (long second = START_SECOND; second < endSecond; second++) {
      int events = drawCount(second, random);
      for (int event = 0; event < events; event++) {
        // Each event falls in its own slice of the second, so they need no sorting.
        int millis = (event * 1_000 + below(1_000, random)) / events;
        listener.on(
            second * 1_000 + millis, 1 + below(PLAYERS, random), DECK[below(DECK.length, random)]);
      }
    }
  }

  private static int drawCount(long second, SplittableRandom random) {
    int count = drawDailyWave(second, MEAN_PER_SECOND, random);
    boolean spikes = below(DAY_SECONDS, random) == 0;
    return count + (spikes ? random.nextInt(5 * MEAN_PER_SECOND, 28 * MEAN_PER_SECOND) : 0);
  }

  /** A second's events: few at midnight, many at noon, and with noise. */
  static int drawDailyWave(long second, int meanPerSecond, SplittableRandom random) {
    double sinceNoon = (double) (second % DAY_SECONDS) / DAY_SECONDS - 0.5;
    double expected = meanPerSecond * (1 + DAILY_SWING * StrictMath.cos(2 * Math.PI * sinceNoon));
    return (int) Math.max(0, Math.round(random.nextGaussian(expected, Math.sqrt(expected))));
  }

  /** As {@code nextInt(bound)}, without its division: the largest log draws a billion numbers. */
  private static int below(int bound, SplittableRandom random) {
    return (int) ((Integer.toUnsignedLong(random.nextInt()) * bound) >>> 32);
  }
}
