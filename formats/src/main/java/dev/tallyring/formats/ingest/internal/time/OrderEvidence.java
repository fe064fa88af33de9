package dev.tallyring.formats.ingest.internal.time;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rules out orders of day, month and year, by the dates that they would make impossible. */
public final class OrderEvidence {
  private final Set<DateOrder> possible = EnumSet.allOf(DateOrder.class);
  private final BitSet firstNumbers = new BitSet();
  private final BitSet middleNumbers = new BitSet();
  private final BitSet lastNumbers = new BitSet();
  private final long latestDay;
  private boolean orderMatters;

  /** Evidence for a file that has no date after {@code latestDay}, counted from 1970. */
  public OrderEvidence(long latestDay) {
    this.latestDay = latestDay;
  }

  /** Takes a stamp. One that no remaining order can read is a bad line, and proves nothing. */
  public void add(Stamp stamp) {
    if (stamp.date != Stamp.Date.UNORDERED) {
      return;
    }
    int readable = 0;
    int someDay = Stamp.NONE;
    for (DateOrder order : DateOrder.values()) {
      int day = stamp.epochDay(order);
      // That a year would lie ahead tells where the year is. It says nothing of day and month.
      boolean ahead = order == DateOrder.YMD && day > latestDay;
      if (possible.contains(order) && day != Stamp.NONE && !ahead) {
        orderMatters |= readable != 0 && day != someDay;
        readable |= 1 << order.ordinal();
        someDay = day;
      }
    }
    for (DateOrder order : DateOrder.values()) {
      if (readable != 0 && (readable & (1 << order.ordinal())) == 0) {
        possible.remove(order);
      }
    }
    firstNumbers.set(stamp.year);
    middleNumbers.set(stamp.month);
    lastNumbers.set(stamp.day);
  }

  /** Whether one order is left, so that further dates add nothing. */
  public boolean isSettled() {
    return possible.size() == 1;
  }

  /** The order, once the file has been seen to its end or to where it was settled; or null. */
  public @Nullable DateOrder verdict() {
    Set<DateOrder> left = EnumSet.copyOf(possible);
    // With two-digit years 25/04/24 reads from either end, but days change more than years do.
    int spread = firstNumbers.cardinality() - lastNumbers.cardinality();
    if (left.size() > 1 && spread > 0) {
      left.remove(DateOrder.YMD);
    }
    if (spread < 0 && left.equals(EnumSet.of(DateOrder.DMY, DateOrder.YMD))) {
      left.remove(DateOrder.DMY);
    }
    if (left.equals(EnumSet.of(DateOrder.DMY, DateOrder.MDY))) {
      if (isMonthly(firstNumbers, middleNumbers)) {
        return DateOrder.MDY;
      } else if (isMonthly(middleNumbers, firstNumbers)) {
        return DateOrder.DMY;
      }
    }
    return left.size() == 1 || !orderMatters ? left.iterator().next() : null;
  }

  /** The first of all twelve months, over several years, is not each January up to its 12th. */
  private boolean isMonthly(BitSet months, BitSet days) {
    return months.cardinality() == 12
        && days.cardinality() == 1
        && days.get(1)
        && lastNumbers.cardinality() > 1;
  }

  /** The orders that have not been ruled out. */
  public Set<DateOrder> possible() {
    return EnumSet.copyOf(possible);
  }
}
