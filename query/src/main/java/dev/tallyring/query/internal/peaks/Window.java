package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.scan.Score;

/** A period with a {@link Score}. The better of two sorts first: the higher, then the earlier. */
public record Window(long start, long end, long score) implements Comparable<Window> {
  /** Worse than any window that has something in it. */
  static final Window NONE = new Window(Long.MIN_VALUE, Long.MIN_VALUE, Score.NONE);

  boolean beats(Window other) {
    return compareTo(other) < 0;
  }

  /** The better of this window and another. */
  Window or(long otherStart, long otherEnd, long otherScore) {
    boolean better = otherScore > score || (otherScore == score && otherStart < start);
    return better ? new Window(otherStart, otherEnd, otherScore) : this;
  }

  @Override
  public int compareTo(Window other) {
    return score != other.score
        ? Long.compare(other.score, score)
        : Long.compare(start, other.start);
  }
}
