package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a number that is a time counts: since 1970, unless its constant says otherwise. */
public enum EpochUnit {
  /** Seconds. */
  S(3),
  /** Milliseconds. */
  MS(0),
  /** Microseconds. */
  US(-3),
  /** Nanoseconds. */
  NS(-6),
  /** Windows' FILETIME: tenths of a microsecond since 1601. */
  FILETIME(-4),
  /** The ticks of .NET: the same since the year 1. */
  TICKS(-4),
  /**
   * The coarsest of those in which the number has at most 11 digits of seconds. Nanoseconds have 18
   * digits only before 2001, so those are FILETIME or ticks where they fit.
   */
  BY_SIZE(0);

  /** The result for text that is not such a number. */
  public static final long NOT_A_NUMBER = Long.MIN_VALUE;

  private static final int MAX_DIGITS = 19;
  private static final long MILLIS_FROM_1601 = 11_644_473_600_000L;
  private static final long MILLIS_FROM_YEAR_1 = 62_135_596_800_000L;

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
    EpochUnit unit = this == BY_SIZE ? ofSize(bytes, start, digits) : this;
    int kept = digits + unit.placesToMillis;
    if (kept >= MAX_DIGITS) {
      return Long.MAX_VALUE;
    }
    long millis = 0;
    for (int i = 0; i < kept; i++) {
      int at = start + (i < digits ? i : i + 1);
      millis = millis * 10 + (at < end ? bytes[at] - '0' : 0);
    }
    return (start > from ? -millis : millis)
        - (unit == FILETIME ? MILLIS_FROM_1601 : unit == TICKS ? MILLIS_FROM_YEAR_1 : 0);
  }

  /**
   * A spreadsheet's 1.70925E+12 has lost the time. Programs write e or no plus, and all digits that
   * are not 0.
   */
  private long scientific(byte[] bytes, int from, int mantissaEnd, int to) {
    boolean ofSheet = bytes[mantissaEnd] == 'E' && bytes[mantissaEnd + 1] == '+';
    if ((ofSheet && mantissaEnd - from < 10) || to - mantissaEnd > 4 || to - from > 40) {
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
  private static EpochUnit ofSize(byte[] bytes, int from, int digits) {
    int leading = digits == 18 ? 10 * (bytes[from] - '0') + bytes[from + 1] - '0' : 0;
    if (leading >= 11 && leading <= 15) {
      return FILETIME;
    } else if (leading >= 62 && leading <= 66) {
      return TICKS;
    }
    return digits <= 11 ? S : digits <= 14 ? MS : digits <= 17 ? US : NS;
  }

  /** From when some numbers count, in words. */
  public static String describe(List<String> numbers, @Nullable EpochUnit given) {
    byte[] first = numbers.isEmpty() ? new byte[0] : numbers.get(0).getBytes(ISO_8859_1);
    EpochUnit unit = given == BY_SIZE ? ofSize(first, 0, first.length) : given;
    return unit == FILETIME ? "Windows FILETIME" : unit == TICKS ? ".NET ticks" : "since 1970";
  }
}
