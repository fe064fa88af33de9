package dev.tallyring.query.internal.live;

/**
 * The grants that still count against one rule, oldest first, in a ring. For one thread at a time.
 *
 * <p>A rule of few permits has few grants, and keeps each to the millisecond. Under a larger one,
 * the grants in each 1,024th of the window count as made with the last of them. That bounds memory
 * and work, and can only make a permit come back later.
 */
final class GrantLog {
  private static final int SLICES = 1_024;

  private final RateRule rule;

  /** For each entry, its time and then all permits granted up to it. Sums may wrap around. */
  private long[] ring = new long[2];

  private int head;
  private int size;
  private long granted;
  private long expired;

  GrantLog(RateRule rule) {
    this.rule = rule;
  }

  /** Not negative, though a counter's past may hold more than the rule allows. */
  long remaining() {
    return Math.max(0, rule.permits() - (granted - expired));
  }

  /** Notes a grant that is no earlier than any before it. */
  void add(long millis, long permits) {
    long sliceMillis = rule.permits() <= SLICES ? 1 : (rule.windowMillis() + SLICES - 1) / SLICES;
    if (size == 0 || millisOf(size - 1) / sliceMillis != millis / sliceMillis) {
      append();
    }
    granted += permits;
    ring[indexOf(size - 1)] = millis;
    ring[indexOf(size - 1) + 1] = granted;
  }

  /** Drops the grants that are a whole window old. */
  void expire(long nowMillis) {
    while (size > 0 && millisOf(0) + rule.windowMillis() <= nowMillis) {
      expired = grantedUpTo(0);
      head = indexOf(1);
      size--;
    }
  }

  /** The time from which there is room for so many permits; the least long if there is now. */
  long millisWithRoomFor(long permits) {
    if (permits <= remaining()) {
      return Long.MIN_VALUE;
    }
    int low = 0;
    int high = size - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (granted - grantedUpTo(middle) > rule.permits() - permits) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return millisOf(low) + rule.windowMillis();
  }

  private void append() {
    if (2 * size == ring.length) {
      long[] larger = new long[2 * ring.length];
      System.arraycopy(ring, head, larger, 0, ring.length - head);
      System.arraycopy(ring, 0, larger, ring.length - head, head);
      ring = larger;
      head = 0;
    }
    size++;
  }

  private long millisOf(int entry) {
    return ring[indexOf(entry)];
  }

  private long grantedUpTo(int entry) {
    return ring[indexOf(entry) + 1];
  }

  private int indexOf(int entry) {
    return (head + 2 * entry) & (ring.length - 1);
  }
}
