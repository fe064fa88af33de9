package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;
import dev.tallyring.query.internal.scan.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * Says what windows of one kind of metric are worth, as {@link Score}s. Where seconds have expired
 * that is a range. For one thread.
 */
public interface Scorer {
  /** For longer windows, the ceilings of an hour's minutes cost as much as reading its seconds. */
  long MAX_SLICED_SECONDS = 2 * 3_600;

  /** Takes the stretches within which the data is alike, or unknown. */
  interface Stretches {
    void stretch(long from, long to, boolean known);
  }

  /** Splits one window among parts of the series. */
  interface Shares {
    /** The share of the part that {@code scorer} scores; null for a gauge without a sample. */
    @Nullable Number of(Scorer scorer);

    /** Once every part has been asked for, whether all the shares are the truth. */
    Exactness exactness();
  }

  /** The series whose windows are scored. */
  Timeline timeline();

  /** Makes the next four methods speak of the window {@code [from, to)}, in the query's hours. */
  void measure(long from, long to);

  /** As {@link #measure}, for a sliding window that a search has scored with this scorer. */
  default void recall(Window found) {
    measure(found.start(), found.end());
  }

  /** The least that the window is worth. */
  long low();

  /** The most that it is worth. */
  long high();

  /** What to report for {@link #low}; null for a gauge that is not known to have a sample. */
  @Nullable Number value();

  /** Whether {@link #value} is the truth. */
  Exactness exactness();

  /** Starts to split up the window just measured, which is {@code [from, to)}. */
  Shares shares(long from, long to);

  /**
   * For each minute of {@code [from, to)}, which are edges of minutes within an hour, the most that
   * a window which starts in it is worth.
   *
   * @return null if that would cost about as much as {@link #scan scanning} them
   */
  long @Nullable [] minuteCeilings(long from, long to);

  /**
   * The best window that starts in {@code [from, to)} if summaries alone prove it, or else null.
   */
  @Nullable Window provenBest(long from, long to);

  /** No window within {@code [from, to)} is worth more. Cheapest between bucket edges. */
  long ceiling(long from, long to);

  /**
   * The best window that starts in {@code [from, to)}, which is an hour at most. The seconds at
   * both ends of all those windows must be kept.
   *
   * @return null if the windows have to be {@linkplain #measure measured} one by one
   */
  @Nullable Window scan(long from, long to);

  /** Shows what is known of the data in a range. What is left out is empty. */
  void trace(long from, long to, Stretches stretches);
}
