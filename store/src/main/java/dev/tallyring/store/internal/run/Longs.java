package dev.tallyring.store.internal.run;

/**
 * Loops over a block's numbers. Each is a method of its own, since the JIT compiles a method anew
 * for each hot loop in it, and on a short import that costs more than the loops do.
 */
final class Longs {
  private Longs() {}

  static long min(long[] values, int from, int to) {
    long min = values[from];
    for (int i = from + 1; i < to; i++) {
      min = values[i] < min ? values[i] : min;
    }
    return min;
  }

  static long max(long[] values, int from, int to) {
    long max = values[from];
    for (int i = from + 1; i < to; i++) {
      max = values[i] > max ? values[i] : max;
    }
    return max;
  }

  static long sum(long[] values, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }

  static boolean areEqual(long[] values, int count) {
    long first = values[0];
    int same = 1;
    while (same < count && values[same] == first) {
      same++;
    }
    return same == count;
  }

  /** How many values are not {@code common}. */
  static int countOthers(long[] values, int count, long common) {
    long others = 0;
    for (int i = 0; i < count; i++) {
      long off = values[i] - common;
      others += (off | -off) >>> 63;
    }
    return (int) others;
  }

  /** Replaces each value by the low bits of how far it is above {@code base}. */
  static void keepLowBits(long[] values, int count, long base, int bits) {
    for (int i = 0; i < count; i++) {
      values[i] = (values[i] - base) & ((1L << bits) - 1);
    }
  }

  /** Replaces each value but the first by the step to it. */
  static void toSteps(long[] values, int count) {
    for (int i = count - 1; i > 0; i--) {
      values[i] -= values[i - 1];
    }
  }

  /** Undoes {@link #toSteps} for every {@code stride}th cell from {@code first} on. */
  static void fromSteps(long[] cells, int first, int count, int stride) {
    long value = 0;
    for (int at = first, end = first + count * stride; at < end; at += stride) {
      value += cells[at];
      cells[at] = value;
    }
  }

  /**
   * Sets every {@code stride}th cell from {@code first} on, to values that grow by {@code step}.
   */
  static void fill(long[] cells, int first, int count, int stride, long start, long step) {
    long value = start;
    for (int at = first, end = first + count * stride; at < end; at += stride, value += step) {
      cells[at] = value;
    }
  }
}
