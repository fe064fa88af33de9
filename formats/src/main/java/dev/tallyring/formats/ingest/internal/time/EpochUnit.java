package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.math.BigDecimal;

/** What a number since 1970 counts. */
public enum EpochUnit {
  /** Seconds. */
  S(3),
  /** Milliseconds. */
  MS(0),
  /** Microseconds. */
  US(-3),
  /** Nanoseconds. */
  NS(-6),
  /** The coarsest of those in which the number has at most 11 digits of seconds. */
  BY_SIZE(0);

  /** The result for text that is not such a number. */
  public static final long NOT_A_NUMBER = Long.MIN_VALUE;

  private static final int MAX_DIGITS = 19;

  private final int placesToMillis;

  EpochUnit(int placesToMillis) {
    this.placesToMillis = placesToMillis;
  }

  /** The milliseconds that a range stands for, rounded down, or {@link #NOT_A_NUMBER}. */
  public long toMillis(byte[] bytes, int from, int to) {
    long whole = Ascii.digits(bytes, from, to);
    if (whole >= 0 && this == BY_SIZE && to - from <= 14) {
      return to - from <= 11 ? whole * 1000 : whole;
    }
    return shifted(bytes, from, to);
  }

  /** Moves the decimal mark instead of multiplying, so nothing is rounded or overflows. */
  private long shifted(byte[] bytes, int from, int to) {
    int start = from < to && bytes[from] == '-' ? from + 1 : from;
    int wholeEnd = Ascii.skipDigits(bytes, start, to);
    boolean marked = wholeEnd < to && (bytes[wholeEnd] == '.' || bytes[wholeEnd] == ',');
    int end = marked ? Ascii.skipDigits(bytes, wholeEnd + 1, to) : wholeEnd;
    if (wholeEnd == start || wholeEnd - start > MAX_DIGITS) {
      return NOT_A_NUMBER;
    }
    if (end < to) {
      return Ascii.lower(bytes[end]) == 'e' ? scientific(bytes, from, end, to) : NOT_A_NUMBER;
    }
    int digits = wholeEnd - start;
    int kept = digits + (this == BY_SIZE ? ofSize(digits) : this).placesToMillis;
    if (kept >= MAX_DIGITS) {
      return Long.MAX_VALUE;
    }
    long millis = 0;
    for (int i = 0; i < kept; i++) {
      int at = start + (i < digits ? i : i + 1);
      millis = millis * 10 + (at < end ? bytes[at] - '0' : 0);
    }
    return start > from ? -millis : millis;
  }

  /** A spreadsheet's 1.70925E+12 has lost the time, so this takes at least nine digits. */
  private long scientific(byte[] bytes, int from, int mantissaEnd, int to) {
    if (mantissaEnd - from < 10 || to - mantissaEnd > 4 || to - from > 40) {
      return NOT_A_NUMBER;
    }
    try {
      String text = new String(bytes, from, to - from, ISO_8859_1).replace(',', '.');
      byte[] plain = new BigDecimal(text).toPlainString().getBytes(ISO_8859_1);
      return shifted(plain, 0, plain.length);
    } catch (NumberFormatException e) {
      return NOT_A_NUMBER;
    }
  }

  /** The unit of a number whose whole part has so many digits. */
  static EpochUnit ofSize(int digits) {
    return digits <= 11 ? S : digits <= 14 ? MS : digits <= 17 ? US : NS;
  }
}
