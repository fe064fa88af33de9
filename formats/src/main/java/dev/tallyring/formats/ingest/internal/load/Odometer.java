package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.store.BulkLoad;
import org.jspecify.annotations.Nullable;

/**
 * Follows the running total of one series through time, and stores its increases.
 *
 * <p>Readings of the same millisecond have no order of their own. Those that are at least the total
 * so far are taken to come first, and any lower ones after a restart, so the answer is the same for
 * every order of the rows.
 */
final class Odometer {
  /** A total at a time. */
  record Reading(long millis, long whole, double fraction) {}

  /** The readings between which all increases have been stored. */
  record Range(Reading first, Reading last) {
    Range with(Range later) {
      return new Range(
          first.millis <= later.first.millis ? first : later.first,
          last.millis > later.last.millis ? last : later.last);
    }
  }

  /** A total that can be set, so that a reading makes no object. A negative one is none. */
  private static final class Total {
    long whole = -1;
    double fraction;

    boolean isSet() {
      return whole >= 0;
    }

    boolean isAbove(long otherWhole, double otherFraction) {
      return whole > otherWhole || (whole == otherWhole && fraction > otherFraction);
    }

    void set(long newWhole, double newFraction) {
      whole = newWhole;
      fraction = newFraction;
    }
  }

  private final BulkLoad.Series series;
  private final @Nullable Range stored;
  private final Total total = new Total();
  private final Total risen = new Total();
  private final Total restarted = new Total();
  private long millis = -1;
  private long firstMillis = -1;
  private @Nullable Reading first;
  private boolean joined;
  private long restarts;

  /** An odometer that leaves out a range that earlier imports have stored, and joins up with it. */
  Odometer(BulkLoad.Series series, @Nullable Range stored) {
    this.series = series;
    this.stored = stored;
  }

  /** Takes a reading that is not earlier than the last, and tells whether it is news. */
  boolean read(long atMillis, long whole, double fraction) {
    if (stored != null && atMillis >= stored.first.millis) {
      join(stored);
      if (atMillis < stored.last.millis
          || (atMillis == stored.last.millis && (whole <= stored.last.whole))) {
        return false;
      }
    }
    take(atMillis, whole, fraction);
    return true;
  }

  /** Stores the last increase, and returns the range that is now covered. */
  @Nullable Range finish() {
    if (stored != null) {
      join(stored);
    }
    settle();
    return first == null
        ? null
        : new Range(first, new Reading(millis, total.whole, total.fraction));
  }

  long restarts() {
    return restarts;
  }

  boolean tookBaseline() {
    return firstMillis >= 0;
  }

  /** Counts up to the start of the stored range, and goes on from its end. */
  private void join(Range range) {
    if (!joined) {
      joined = true;
      if (total.isSet()) {
        take(range.first.millis, range.first.whole, range.first.fraction);
        settle();
      } else {
        first = range.first;
      }
      millis = range.last.millis;
      total.set(range.last.whole, range.last.fraction);
    }
  }

  private void take(long atMillis, long whole, double fraction) {
    if (atMillis != millis) {
      settle();
      millis = atMillis;
    }
    if (!total.isSet() || (millis == firstMillis && total.isAbove(whole, fraction))) {
      // The baseline is the lowest reading of the first millisecond.
      firstMillis = millis;
      first = new Reading(millis, whole, fraction);
      total.set(whole, fraction);
    }
    Total highest = total.isAbove(whole, fraction) ? restarted : risen;
    if (!highest.isAbove(whole, fraction)) {
      highest.set(whole, fraction);
    }
  }

  /** Stores what the readings of the current millisecond add. */
  private void settle() {
    if (risen.isSet()) {
      series.add(millis, risen.whole - total.whole);
      total.set(risen.whole, risen.fraction);
    }
    if (restarted.isSet()) {
      restarts++;
      series.add(millis, restarted.whole);
      total.set(restarted.whole, restarted.fraction);
    }
    risen.set(-1, 0);
    restarted.set(-1, 0);
  }
}
