package dev.tallyring.formats.ingest.internal.text;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of one file. Each method throws {@link BadLine} for a wrong one. For one thread.
 */
public final class NumberReader {
  /** With at most 15 digits, a number and its power of ten are both exact as doubles. */
  private static final int MAX_EXACT_DIGITS = 15;

  private static final double[] TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** As nginx lists the seconds of several upstreams: {@code 0.500, - : 1.250}. */
  private static final Pattern TRIES =
      Pattern.compile("(?:\\d{1,9}\\.\\d{3}|-)(?:(?:, | : )(?:\\d{1,9}\\.\\d{3}|-)){1,99}+");

  private final Function<String, DecimalMark> marks;
  private final UnaryOperator<String> units;
  private final Numeral numeral = new Numeral();

  /** What the last number had after it, if that was the unit of the values. */
  private byte[] suffix = new byte[0];

  private @Nullable DecimalMark mark;
  private double fraction;

  /** A reader that asks for the decimal mark once, with the first number that has a mark. */
  public NumberReader(Function<String, DecimalMark> marks) {
    this(marks, unit -> "");
  }

  /**
   * The same, for numbers that may end in a {@link ValueUnit}. Given one, {@code units} tells the
   * unit that it is to be converted to, or an empty string if the values have none.
   */
  public NumberReader(Function<String, DecimalMark> marks, UnaryOperator<String> units) {
    this.marks = marks;
    this.units = units;
  }

  /** The end of a number without the usual unit after it. */
  private int beforeSuffix(byte[] bytes, int from, int to) {
    int end = to - suffix.length;
    return suffix.length > 0
            && end > from
            && Ascii.isDigit(bytes[end - 1])
            && Arrays.equals(bytes, end, to, suffix, 0, suffix.length)
        ? end
        : to;
  }

  /** A finite number. */
  public double sample(byte[] bytes, int from, int end) {
    int to = beforeSuffix(bytes, from, end);
    int start = bytes[from] == '-' ? from + 1 : from;
    int point = Ascii.skipDigits(bytes, start, to);
    if (point > start && to - start <= MAX_EXACT_DIGITS) {
      int places = Math.max(0, to - point - 1);
      boolean marked = mark != null && bytes[point] == mark.decimal;
      long decimals = point == to ? 0 : marked ? Ascii.digits(bytes, point + 1, to) : -1;
      if (decimals >= 0) {
        double scaled =
            (double) Ascii.digits(bytes, start, point) * TENS[places] + (double) decimals;
        return (start > from ? -scaled : scaled) / TENS[places];
      }
    }
    if (isTruth(bytes, from, end)) {
      return Ascii.lower(bytes[from]) == 't' ? 1 : 0;
    }
    scan(bytes, from, end);
    double sample = numeral.toDouble();
    if (Double.isInfinite(sample)) {
      throw bad(bytes, from, end, "is too large for a sample.");
    }
    return sample;
  }

  /** A whole number that is not negative. */
  public long amount(byte[] bytes, int from, int to) {
    long amount = total(bytes, from, to);
    if (fraction != 0) {
      throw bad(bytes, from, to, "is not a whole number, as a count must be. Use `kind gauge`.");
    }
    return amount;
  }

  /** The whole part of a number that is not negative. The rest is then the {@link #fraction}. */
  public long total(byte[] bytes, int from, int to) {
    fraction = 0;
    long whole = Ascii.digits(bytes, from, to);
    return whole >= 0 ? whole : scanTotal(bytes, from, to);
  }

  /** What the last total had beyond its whole part. */
  public double fraction() {
    return fraction;
  }

  private long scanTotal(byte[] bytes, int from, int to) {
    if (isTruth(bytes, from, to)) {
      return Ascii.lower(bytes[from]) == 't' ? 1 : 0;
    }
    scan(bytes, from, to);
    if (numeral.isNegative()) {
      throw bad(bytes, from, to, "is negative, and a count cannot be. Use `kind gauge`.");
    }
    long whole = numeral.whole();
    if (whole < 0) {
      throw bad(bytes, from, to, "is too large: a count is at most " + Long.MAX_VALUE + ".");
    }
    fraction = numeral.fraction();
    return whole;
  }

  /** Leaves a number in the numeral, converted to the unit of the values. */
  private void scan(byte[] bytes, int from, int to) {
    if (Ascii.skipWord(bytes, from, to) < to && scanTries(Texts.decode(bytes, from, to))) {
      return;
    }
    String unit = ValueUnit.of(bytes, from, to);
    if (unit.isEmpty()) {
      scanBare(bytes, from, to, to);
      return;
    }
    String target = units.apply(unit);
    if (target.isEmpty()) {
      throw bad(
          bytes,
          from,
          to,
          "is not a number"
              + (ValueUnit.isDuration(unit)
                  ? ", and the others have no unit. Give theirs with `unit`."
                  : "."));
    }
    int end = ValueUnit.numberEnd(bytes, from, to);
    BigDecimal seconds = ValueUnit.seconds(Texts.decode(bytes, from, to));
    if (seconds == null) {
      scanBare(bytes, from, end, to);
      if (unit.equals(target)) {
        suffix = Arrays.copyOfRange(bytes, end, to);
        return;
      }
    }
    BigDecimal converted =
        ValueUnit.convert(seconds == null ? numeral.toDecimal() : seconds, unit, target);
    byte[] plain = Texts.encode(converted == null ? "" : converted.stripTrailingZeros().toString());
    if (!numeral.scan(plain, 0, Texts.lengthOf(plain), DecimalMark.POINT)) {
      throw bad(
          bytes, from, to, "is not a number in " + Texts.quote(target) + ", as the others are.");
    }
  }

  /** A request that was passed on several times took the time of all its tries. */
  private boolean scanTries(String text) {
    if (!TRIES.matcher(text).matches()) {
      return false;
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (String part : text.split("[-, :]+", -1)) {
      sum = part.isEmpty() ? sum : sum.add(new BigDecimal(part));
    }
    byte[] plain = Texts.encode(sum.toPlainString());
    return numeral.scan(plain, 0, Texts.lengthOf(plain), DecimalMark.POINT);
  }

  /** Scans a number that ends at {@code to}, of a value that ends at {@code end}. */
  private void scanBare(byte[] bytes, int from, int to, int end) {
    if (mark == null
        && (numeral.evidence(bytes, from, to) != null || numeral.isAmbiguous(bytes, from, to))) {
      mark = marks.apply(Texts.decode(bytes, from, to));
    }
    DecimalMark used = mark == null ? DecimalMark.POINT : mark;
    if (!numeral.scan(bytes, from, to, used)) {
      String other = " with a decimal " + used.name().toLowerCase(Locale.ROOT) + " (see `decimal`)";
      throw bad(
          bytes,
          from,
          end,
          "is not a number" + (numeral.isNumber(bytes, from, to) ? other : "") + ".");
    }
  }

  private static boolean isTruth(byte[] bytes, int from, int to) {
    return Ascii.spells(bytes, from, to, "true") || Ascii.spells(bytes, from, to, "false");
  }

  private static BadLine bad(byte[] bytes, int from, int to, String problem) {
    return new BadLine("The value " + Texts.quote(bytes, from, to) + " " + problem);
  }
}
