package dev.tallyring.formats.ingest.internal.time;

import dev.tallyring.formats.ingest.internal.text.Ascii;

/**
 * Remembers the text of a time, and reads others that differ only in their seconds and fraction.
 * Most lines of a log are in the same minute as the line before.
 */
final class LastMinute {
  /** The result for a text that differs in more. */
  static final long MISS = EpochUnit.NOT_A_NUMBER;

  private static final int MAX_WORDS = 5;

  private final long[] expected = new long[MAX_WORDS];
  private final long[] fixed = new long[MAX_WORDS];
  private int length = -1;
  private int secondsAt;
  private int fractionDigits;
  private long minuteMillis;

  /** Takes a text that was read as {@code stamp} and {@code epochMillis}, if it has hh:mm:ss. */
  void remember(byte[] bytes, int from, int to, Stamp stamp, long epochMillis) {
    length = -1;
    int at = stamp.secondsAt;
    if (at < 0 || to - from > 8 * MAX_WORDS) {
      return;
    }
    length = to - from;
    secondsAt = at - from;
    fractionDigits = stamp.fractionDigits;
    minuteMillis = epochMillis - Math.min(stamp.second, 59) * 1000L - stamp.milli;
    for (int i = 0; 8 * i < length; i++) {
      fixed[i] =
          within(i, 0, length)
              & ~within(i, secondsAt, secondsAt + 2)
              & ~within(i, secondsAt + 3, secondsAt + 3 + fractionDigits);
      expected[i] = Ascii.word(bytes, from + 8 * i) & fixed[i];
    }
  }

  /** Ones in those bytes of the text's word {@code i} that are in a range of the text. */
  private static long within(int i, int from, int to) {
    return Ascii.low(Math.max(0, Math.min(8, to - 8 * i)))
        & ~Ascii.low(Math.max(0, Math.min(8, from - 8 * i)));
  }

  long read(byte[] bytes, int from, int to) {
    if (to - from != length) {
      return MISS;
    }
    for (int i = 0; 8 * i < length; i++) {
      if ((Ascii.word(bytes, from + 8 * i) & fixed[i]) != expected[i]) {
        return MISS;
      }
    }
    int at = from + secondsAt;
    long second = Ascii.digits(bytes, at, at + 2);
    long fraction = fractionDigits == 0 ? 0 : Ascii.digits(bytes, at + 3, at + 3 + fractionDigits);
    if (second < 0 || second > 59 || fraction < 0) {
      return MISS;
    }
    long milli =
        switch (fractionDigits) {
          case 0, 3 -> fraction;
          case 1 -> fraction * 100;
          case 2 -> fraction * 10;
          default -> Ascii.digits(bytes, at + 3, at + 6);
        };
    return minuteMillis + second * 1000 + milli;
  }
}
