package dev.tallyring.query;

import dev.tallyring.query.internal.explain.Explainer;
import java.time.Instant;
import java.util.List;

/**
 * A metric, or one value of one of its labels, that was unusual. Immutable, for any thread, and
 * valid after the store has closed.
 */
public final class Finding {
  private final Explainer.Ranked row;

  Finding(Explainer.Ranked row) {
    this.row = row;
  }

  /** Which series: {@code took}, or {@code web{page="/p/7"}}. */
  public Selector selector() {
    return row.selector();
  }

  /**
   * What they had from {@link #start} to {@link #end}: a {@link Long} for a counter's sum, and a
   * {@link Double} for a span's mean level or the mean of a gauge's samples.
   */
  public Number value() {
    return row.value();
  }

  /** What they usually had in such a time, just before. It is an estimate in any finding. */
  public double usual() {
    return row.usual();
  }

  /**
   * Where the time of {@link #value} starts. That time is the window, with two exceptions. Where
   * seconds have expired, it is the minutes, hours or days that hold the window, or their highest
   * second. For a gauge without a sample in the window, it is the second of its latest samples.
   */
  public Instant start() {
    return row.start();
  }

  /** Where the time of {@link #value} ends (exclusive). */
  public Instant end() {
    return row.end();
  }

  /** About when the change began, which may be before the window or inside it. */
  public Instant since() {
    return row.since();
  }

  /** Other names under which the same change shows, and which have no finding of their own. */
  public List<Selector> aliases() {
    return row.aliases();
  }

  /** Whether the recorded events would have given the same value and history, and if not, why. */
  public Exactness exactness() {
    return row.exactness();
  }

  /** Whether the recorded events would have given the same value and history. */
  public boolean exact() {
    return exactness() == Exactness.EXACT;
  }

  /** For people. Its wording may change. */
  @Override
  public String toString() {
    return selector() + ": " + value() + ", usually " + (float) usual() + ", since " + since();
  }
}
