package dev.tallyring.formats.ingest.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units that files write after their numbers, as in 18ms and 21.5 °C, and how they convert. */
public final class ValueUnit {
  private static final Pattern NAME = Pattern.compile("[\\p{L}°][\\p{L}°/²³]{0,11}+");

  /** In 1.2K the letter is part of the number, which must not be read as 1.2. */
  private static final Pattern MULTIPLIER =
      Pattern.compile("[kKMGT]i?|[mB]|bn|mn|Mio|Mrd|Tsd|[eE]");

  /**
   * Hours, minutes and seconds as Go, Java and a clock write them: 1m30.5s, PT1M30.5S, 0:01:30.5.
   */
  private static final List<Pattern> COMPOUNDS =
      List.of(
          Pattern.compile(
              "(?=\\d+[hm] ?\\d)(?:(\\d{1,9})h ?)?(?:(\\d{1,9})m ?)?(?:(\\d{1,9}(?:\\.\\d{1,9})?)s)?"),
          Pattern.compile(
              "PT(?=\\d)(?:(\\d{1,9})H)?(?:(\\d{1,9})M)?(?:(\\d{1,9}(?:\\.\\d{1,9})?)S)?"),
          Pattern.compile("(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,9})?)"));

  private static final long COLONS = Ascii.repeat(':');

  private static final Map<String, Long> NANOS =
      table(
          "1 ns nsec nanos",
          "1000 us µs μs usec µsec micros",
          "1000000 ms msec msecs millis milliseconds",
          "1000000000 s sec secs second seconds",
          "60000000000 min mins minute minutes",
          "3600000000000 h hr hour hours",
          "86400000000000 d day days");

  private static final Map<String, Long> BYTES =
      table(
          "1 byte bytes",
          "1000 kB KB",
          "1000000 MB",
          "1000000000 GB",
          "1000000000000 TB",
          "1024 KiB",
          "1048576 MiB",
          "1073741824 GiB",
          "1099511627776 TiB");

  private ValueUnit() {}

  private static Map<String, Long> table(String... rows) {
    Map<String, Long> table = new HashMap<>();
    for (String row : rows) {
      String[] words = row.split(" ", -1);
      for (int i = 1; i < words.length; i++) {
        table.put(words[i], Long.valueOf(words[0]));
      }
    }
    return Map.copyOf(table);
  }

  /** Where the number ends that a range has before its unit. */
  public static int numberEnd(byte[] bytes, int from, int to) {
    int at = to;
    while (at > from && !Ascii.isDigit(bytes[at - 1])) {
      at--;
    }
    return at == from ? to : at;
  }

  /** Where a number with a unit of time or size ends, if a line has one at a position; or -1. */
  public static int quantityEnd(byte[] bytes, int from, int lineEnd) {
    int number = Ascii.skipDigits(bytes, from, lineEnd);
    if (number == from) {
      return -1;
    }
    number = bytes[number] == '.' ? Ascii.skipDigits(bytes, number + 1, lineEnd) : number;
    int start = bytes[number] == ' ' ? number + 1 : number;
    int end = start;
    while (Ascii.isLetter(bytes[end]) || bytes[end] < 0) {
      end++;
    }
    if (end == start
        || " \t\r\n,;.)]".indexOf(bytes[end]) < 0
        || bytes[Ascii.skipBlanks(bytes, end, lineEnd)] == '=') {
      return -1;
    }
    String unit = Texts.decode(bytes, start, end);
    boolean goesOn =
        bytes[end] == ' '
            && Ascii.isDigit(bytes[end + 1])
            && NANOS.getOrDefault(unit, 0L) > 1_000_000_000;
    return (NANOS.containsKey(unit) || BYTES.containsKey(unit)) && !goesOn ? end : -1;
  }

  /** The unit that a range ends in, or an empty string. A duration in parts is in seconds. */
  public static String of(byte[] bytes, int from, int to) {
    int end = numberEnd(bytes, from, to);
    if (to - end > 40 || (end == to && Ascii.find(bytes, from, to, COLONS) == to)) {
      return "";
    } else if (seconds(Texts.decode(bytes, from, to)) != null) {
      return "s";
    }
    String unit = Texts.decode(bytes, end, to).replaceFirst("^\\h", "");
    return NAME.matcher(unit).matches() ? unit : "";
  }

  /** Whether letters after a number can be dropped without changing it. */
  public static boolean isUnit(String unit) {
    return !unit.isEmpty() && !MULTIPLIER.matcher(unit).matches();
  }

  /** Whether a unit is one of time. */
  public static boolean isDuration(String unit) {
    return NANOS.containsKey(unit);
  }

  /** A number of one unit in another, or null if they do not measure the same. */
  public static @Nullable BigDecimal convert(BigDecimal number, String from, String to) {
    // Alone, m and B could be multipliers. Beside a unit of their kind they are not.
    Map<String, Long> table = isDuration(to) ? NANOS : BYTES;
    Long size = table.get(from.equals("m") ? "min" : from.equals("B") ? "byte" : from);
    Long target = table.get(to);
    return size == null || target == null
        ? null
        : number
            .multiply(BigDecimal.valueOf(size))
            .divide(BigDecimal.valueOf(target), MathContext.DECIMAL128);
  }

  /** The seconds of a duration in several parts, or null if the text is none. */
  static @Nullable BigDecimal seconds(String text) {
    for (Pattern compound : COMPOUNDS) {
      Matcher parts = compound.matcher(text);
      if (parts.matches()) {
        return seconds(parts);
      }
    }
    return null;
  }

  private static BigDecimal seconds(Matcher parts) {
    BigDecimal seconds = BigDecimal.ZERO;
    for (int group = 1; group <= 3; group++) {
      seconds =
          seconds
              .multiply(BigDecimal.valueOf(60))
              .add(new BigDecimal(parts.group(group) == null ? "0" : parts.group(group)));
    }
    return seconds;
  }
}
