package dev.tallyring.formats.ingest.internal.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Scans a number as people write it, and holds the last one scanned. It takes thousands separators
 * in their proper places, a currency or percent sign, and an accountant's parentheses. For one
 * thread.
 */
public final class Numeral {
  private static final int MAX_CHARS = 400;
  private static final int MAX_EXPONENT_DIGITS = 3;
  private static final List<String> MISSING =
      List.of(
          "",
          "-",
          "--",
          "?",
          ".",
          "na",
          "nan",
          "null",
          "n/a",
          "#n/a",
          "none",
          "\\n",
          "-nan",
          "+nan",
          "---",
          "m",
          "mm",
          "n/e",
          "n.a.",
          "nil",
          "nat",
          "missing",
          "unknown",
          "unavailable",
          "undefined",
          "#div/0!",
          "#value!",
          "#num!",
          "#ref!");

  // Each in UTF-8, then in Windows-1252 if it is there: dollar, percent, euro, pound and yen.
  private static final String[] SYMBOLS = {
    "$", "%", "\342\202\254", "\302\243", "\302\245", "\200", "\243", "\245"
  };
  // Space, no-break space, narrow no-break space and thin space.
  private static final String[] SPACES = {" ", "\302\240", "\342\200\257", "\342\200\211", "\240"};
  private static final String[] APOSTROPHES = {"'", "\342\200\231", "\222"};
  private static final String[] MINUSES = {"-", "\342\210\222"};

  private final char[] plain = new char[MAX_CHARS + 2];
  private int length;
  private int wholeEnd;
  private boolean hasExponent;

  /** Whether a range is one of the ways to say that there is no value. */
  public static boolean isMissing(byte[] bytes, int from, int to) {
    if (from < to && (Ascii.isDigit(bytes[from]) || Ascii.isDigit(bytes[to - 1]))) {
      return false;
    }
    for (int i = 0; i < MISSING.size(); i++) {
      if (Ascii.spells(bytes, from, to, MISSING.get(i))) {
        return true;
      }
    }
    // nginx writes a dash for each upstream that gave no answer.
    return to - from > 3
        && bytes[from] == '-'
        && Texts.decode(bytes, from, to).matches("-(?:(?:, | : )-){1,99}+");
  }

  /** Whether a range is infinity, as Prometheus and others spell it. */
  public static boolean isInfinity(byte[] bytes, int from, int to) {
    int at = bytes[from] == '+' || bytes[from] == '-' ? from + 1 : from;
    return Ascii.spells(bytes, at, to, "inf") || Ascii.spells(bytes, at, to, "infinity");
  }

  /** Whether a range is a number with either mark. */
  public boolean isNumber(byte[] bytes, int from, int to) {
    return scan(bytes, from, to, DecimalMark.POINT) || scan(bytes, from, to, DecimalMark.COMMA);
  }

  /** The mark that a range proves by being a number with it alone, if any. */
  public @Nullable DecimalMark evidence(byte[] bytes, int from, int to) {
    boolean point = scan(bytes, from, to, DecimalMark.POINT);
    if (point == scan(bytes, from, to, DecimalMark.COMMA)) {
      return null;
    }
    return point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Whether a range is a number with either mark, but not the same one, as 1,234 is. */
  public boolean isAmbiguous(byte[] bytes, int from, int to) {
    if (!scan(bytes, from, to, DecimalMark.POINT)) {
      return false;
    }
    int wholeEndWithPoint = wholeEnd;
    return scan(bytes, from, to, DecimalMark.COMMA) && wholeEnd != wholeEndWithPoint;
  }

  /** Scans a range, and tells whether all of it is a number. */
  public boolean scan(byte[] bytes, int from, int to, DecimalMark mark) {
    if (to - from > MAX_CHARS || from == to) {
      return false;
    }
    boolean negative = bytes[from] == '(' && bytes[to - 1] == ')';
    int at = negative ? from + 1 : from;
    int end = negative ? to - 1 : to;
    if (!Ascii.isDigit(bytes[at])) {
      at = skipSymbol(bytes, at, end);
      int afterMinus = skip(MINUSES, bytes, at, end);
      if (afterMinus > at && negative) {
        return false;
      }
      negative |= afterMinus > at;
      at = skipSymbol(bytes, at < end && bytes[at] == '+' ? at + 1 : afterMinus, end);
    }
    plain[0] = negative ? '-' : '+';
    length = 1;
    at = scanWhole(bytes, at, end, mark);
    if (at < 0) {
      return false;
    }
    wholeEnd = length;
    if (at < end && bytes[at] == mark.decimal) {
      plain[length++] = '.';
      at = copyDigits(bytes, at + 1, end);
    }
    if (wholeEnd == 1 && length <= 2) {
      return false;
    }
    hasExponent = at < end && Ascii.lower(bytes[at]) == 'e';
    if (hasExponent) {
      return scanExponent(bytes, at + 1, end);
    }
    return at == end || skip(SYMBOLS, bytes, skip(SPACES, bytes, at, end), end) == end;
  }

  /** Groups have three digits, or two before the last as in India, and the first has no 0. */
  private int scanWhole(byte[] bytes, int from, int to, DecimalMark mark) {
    int at = copyDigits(bytes, from, to);
    if (at == from || at - from > 3 || bytes[from] == '0') {
      return at;
    }
    int group = 3;
    while (at < to && bytes[at] != mark.decimal) {
      int next = bytes[at] == mark.grouping ? at + 1 : skip(SPACES, bytes, at, to);
      next = next > at ? next : skip(APOSTROPHES, bytes, at, to);
      if (next == at || next == to || !Ascii.isDigit(bytes[next])) {
        break;
      }
      boolean indian = bytes[at] == ',';
      at = copyDigits(bytes, next, to);
      group = at - next;
      if (group != 3 && !(group == 2 && indian)) {
        return -1;
      }
    }
    return group == 3 ? at : -1;
  }

  private boolean scanExponent(byte[] bytes, int from, int to) {
    plain[length++] = 'e';
    int at = from;
    if (at < to && (bytes[at] == '-' || bytes[at] == '+')) {
      plain[length++] = (char) bytes[at++];
    }
    return at < to && to - at <= MAX_EXPONENT_DIGITS && copyDigits(bytes, at, to) == to;
  }

  private int copyDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && Ascii.isDigit(bytes[at])) {
      plain[length++] = (char) bytes[at++];
    }
    return at;
  }

  private static int skipSymbol(byte[] bytes, int from, int to) {
    int at = skip(SYMBOLS, bytes, from, to);
    return at > from ? skip(SPACES, bytes, at, to) : from;
  }

  private static int skip(String[] choices, byte[] bytes, int from, int to) {
    for (String choice : choices) {
      if (Ascii.startsWith(bytes, from, to, choice)) {
        return from + choice.length();
      }
    }
    return from;
  }

  /** The double nearest to the number, which may be infinite. */
  public double toDouble() {
    return NumberInput.parseDouble(plain, 0, length, true);
  }

  /** Whether the number is less than zero. */
  public boolean isNegative() {
    return plain[0] == '-' && toDouble() != 0;
  }

  /** The whole part without its sign, exactly, or -1 if a long cannot hold it. */
  public long whole() {
    if (hasExponent) {
      BigDecimal whole = exact().setScale(0, RoundingMode.DOWN);
      return whole.unscaledValue().bitLength() < Long.SIZE ? whole.longValue() : -1;
    }
    long whole = 0;
    for (int i = 1; i < wholeEnd; i++) {
      int digit = plain[i] - '0';
      if (whole > (Long.MAX_VALUE - digit) / 10) {
        return -1;
      }
      whole = whole * 10 + digit;
    }
    return whole;
  }

  /** What the number has beyond its whole part, without its sign. */
  public double fraction() {
    if (hasExponent) {
      return exact().remainder(BigDecimal.ONE).doubleValue();
    }
    int chars = length - wholeEnd;
    return chars <= 1 ? 0 : NumberInput.parseDouble(plain, wholeEnd, chars, true);
  }

  /** The number with its sign. */
  BigDecimal toDecimal() {
    return new BigDecimal(plain, 0, length);
  }

  private BigDecimal exact() {
    return new BigDecimal(plain, 1, length - 1);
  }
}
