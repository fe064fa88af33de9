package dev.tallyring.formats.internal.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** Spells numbers, the same in every locale and on every JVM. Any thread may call it. */
public final class Numbers {
  private static final String[] BYTE_UNITS = {"kB", "MB", "GB", "TB"};

  private Numbers() {}

  /** The fewest digits that read back as the same double, always with a point or an exponent. */
  public static String shortest(double value) {
    // Double.toString gives a digit too many for some values before Java 19.
    return NumberOutput.toString(value, true);
  }

  /** For programs: every digit, no exponent and no grouping. */
  public static String plain(Number number) {
    if (!(number instanceof Double value)) {
      return number.toString();
    }
    String text = shortest(value);
    if (text.indexOf('E') >= 0) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }

  /** As {@link #plain}, but with an exponent in place of a long row of zeros. */
  public static String compact(Number number) {
    return number instanceof Double value && isExtreme(value) ? shortest(value) : plain(number);
  }

  /** For people: every digit, in groups of three. */
  public static String grouped(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      return "overflow";
    }
    StringBuilder text = new StringBuilder(compact(number));
    int point = text.indexOf(".");
    int firstDigit = text.charAt(0) == '-' ? 1 : 0;
    for (int i = (point < 0 ? text.length() : point) - 3; i > firstDigit; i -= 3) {
      text.insert(i, ',');
    }
    return text.toString();
  }

  /** For people: a fraction cut to {@code digits} significant ones. Whole digits are all kept. */
  public static String rounded(Number number, int digits) {
    if (!(number instanceof Double value) || !Double.isFinite(value)) {
      return grouped(number);
    }
    BigDecimal exact = new BigDecimal(value);
    int wholeDigits = isExtreme(value) ? 0 : exact.precision() - exact.scale();
    return grouped(exact.round(new MathContext(Math.max(digits, wholeDigits))).doubleValue());
  }

  /** A count and its noun: "1 line", "2,000 lines", "3 series". */
  public static String count(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 || noun.endsWith("s") ? "" : "s");
  }

  /** A size in decimal units: "512 bytes", "2.07 GB". */
  public static String bytes(long bytes) {
    if (bytes < 1000) {
      return count(bytes, "byte");
    }
    double size = bytes / 1000.0;
    int unit = 0;
    for (; size >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) {
      size /= 1000;
    }
    return rounded(size, 3) + " " + BYTE_UNITS[unit];
  }

  private static boolean isExtreme(double value) {
    return value != 0 && !(Math.abs(value) >= 1e-9 && Math.abs(value) < 1e18);
  }
}
