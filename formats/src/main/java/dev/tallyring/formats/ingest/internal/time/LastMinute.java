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
  private static final long ZEROS = Ascii.repeat('0');

  private final long[] expected = new long[MAX_WORDS];
  private final long[] fixed = new long[MAX_WORDS];
  private int length = -1;
  private int secondsAt;
  private int fractionDigits;
  private long minuteMillis;

  /** Ones in the digits of the word that starts at the seconds. */
  private long varying;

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
    varying = within(0, 0, 2) | within(0, 3, 3 + fractionDigits);
    for (int i = 0; i < MAX_WORDS; i++) {
      fixed[i] =
          within(i, 0, length)
              & ~within(i, secondsAt, secondsAt + 2)
              & ~within(i, secondsAt + 3, secondsAt + 3 + fractionDigits);
      expected[i] = fixed[i] == 0 ? 0 : Ascii.word(bytes, from + 8 * i) & fixed[i];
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
    long wrong =
        difference(bytes, from, 0) | difference(bytes, from, 1) | difference(bytes, from, 2);
    if (length > 24) {
      wrong |= difference(bytes, from, 3) | difference(bytes, from, 4);
    }
    // One word holds ss.fffff, and digits that the text lacks read as 0.
    int at = from + secondsAt;
    long text = (Ascii.word(bytes, at) & varying) | (ZEROS & ~varying);
    long digits = text ^ ZEROS;
    if ((wrong | Ascii.nonDigits(text)) != 0
        || (digits & 0xFF) > 5
        || (fractionDigits > 5 && Ascii.digits(bytes, at + 8, at + 3 + fractionDigits) < 0)) {
      return MISS;
    }
    return minuteMillis
        + digit(digits, 0) * 10_000
        + digit(digits, 1) * 1000
        + digit(digits, 3) * 100
        + digit(digits, 4) * 10
        + digit(digits, 5);
  }

  private long difference(byte[] bytes, int from, int word) {
    return (Ascii.word(bytes, from + 8 * word) & fixed[word]) ^ expected[word];
  }

  private static long digit(long digits, int index) {
    return (digits >>> (8 * index)) & 0xFF;
  }
}
