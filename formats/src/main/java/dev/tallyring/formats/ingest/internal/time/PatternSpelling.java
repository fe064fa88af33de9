package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.time.Stamp.Date;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;

/** The spelling that a pattern of {@link DateTimeFormatter} or of strftime gives. Immutable. */
final class PatternSpelling implements Spelling {
  private static final int MAX_BYTES = 100;

  private final DateTimeFormatter formatter;

  /** Throws {@link IllegalArgumentException} if the pattern is malformed, or would lose a part. */
  PatternSpelling(String pattern) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    if (pattern.indexOf('%') >= 0) {
      appendStrftime(builder, pattern);
    } else {
      appendJava(builder, pattern);
    }
    formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  private static void appendJava(DateTimeFormatterBuilder builder, String pattern) {
    String[] parts = pattern.split("'", -1);
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < parts.length; i += 2) {
      // Whoever writes YYYY-MM-DD means neither the week-based year nor the day of the year.
      parts[i] = parts[i].replace('y', 'u').replace('Y', 'u');
      parts[i] = pattern.contains("M") ? parts[i].replace('D', 'd') : parts[i];
      letters.append(parts[i]);
    }
    if (letters.indexOf("h") >= 0 && letters.indexOf("a") < 0) {
      throw new IllegalArgumentException("h is an hour from 1 to 12 and needs a; H has 24");
    }
    if (letters.indexOf("m") >= 0 && !letters.toString().matches(".*[HhkK].*")) {
      throw new IllegalArgumentException("m is the minute and needs an hour; M is the month");
    }
    builder.appendPattern(String.join("'", parts));
  }

  private static void appendStrftime(DateTimeFormatterBuilder builder, String pattern) {
    if (pattern.contains("%I") && !pattern.contains("%p")) {
      throw new IllegalArgumentException("%I is an hour from 1 to 12 and needs %p; %H has 24");
    }
    for (int i = 0; i < pattern.length(); i++) {
      if (pattern.charAt(i) != '%' || i + 1 == pattern.length()) {
        builder.appendLiteral(pattern.charAt(i));
        continue;
      }
      // Numbers that touch have two digits each; others may leave out their leading zero.
      boolean touches =
          pattern.startsWith("%", i + 2) || (i >= 2 && pattern.startsWith("%", i - 2));
      int width = touches ? 2 : 1;
      char code = pattern.charAt(++i);
      switch (code) {
        case 'Y' -> builder.appendValue(ChronoField.YEAR, 4);
        case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
        case 'm' -> builder.appendPattern("M".repeat(width));
        case 'd' -> builder.appendPattern("d".repeat(width));
        case 'e' -> builder.appendPattern("[ ]d");
        case 'j' -> builder.appendPattern("DDD");
        case 'H' -> builder.appendPattern("H".repeat(width));
        case 'I' -> builder.appendPattern("h".repeat(width));
        case 'M' -> builder.appendPattern("m".repeat(width));
        case 'S' -> builder.appendPattern("s".repeat(width));
        case 'f', 'L', 'N' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
        case 'p' -> builder.appendPattern("a");
        case 'b', 'h', 'B' -> builder.appendPattern("[MMMM][MMM]");
        case 'a', 'A' -> builder.appendPattern("[EEEE][EEE]");
        case 'z' -> builder.appendPattern("[XXX][XX][X]");
        case 'Z' -> builder.appendPattern("z");
        case 'F' -> builder.appendPattern("uuuu-MM-dd");
        case 'T' -> builder.appendPattern("HH:mm:ss");
        case 'R' -> builder.appendPattern("HH:mm");
        case '%' -> builder.appendLiteral('%');
        default -> throw new IllegalArgumentException("%" + code + " is not supported");
      }
    }
  }

  @Override
  public int scan(byte[] bytes, int from, int to, Stamp into) {
    String text = new String(bytes, from, Math.min(to - from, MAX_BYTES), UTF_8);
    ParsePosition position = new ParsePosition(0);
    try {
      if (!fill(formatter.parse(text, position), into)) {
        return -1;
      }
    } catch (DateTimeException e) {
      return -1;
    }
    return Math.min(to, from + text.substring(0, position.getIndex()).getBytes(UTF_8).length);
  }

  private static boolean fill(TemporalAccessor parsed, Stamp into) {
    into.clear();
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    boolean hasYear = parsed.isSupported(ChronoField.YEAR);
    boolean hasDay = parsed.isSupported(ChronoField.DAY_OF_MONTH);
    boolean hasMonth = parsed.isSupported(ChronoField.MONTH_OF_YEAR);
    if (hasDay && !hasMonth) {
      return false;
    }
    if (hasYear || hasMonth) {
      into.date(
          hasYear ? Date.FULL : Date.YEARLESS,
          hasYear ? parsed.get(ChronoField.YEAR) : 0,
          hasMonth ? parsed.get(ChronoField.MONTH_OF_YEAR) : 1,
          hasDay ? parsed.get(ChronoField.DAY_OF_MONTH) : 1);
    }
    if (time != null) {
      into.hasClock = true;
      into.hour = time.getHour();
      into.minute = time.getMinute();
      into.second = time.getSecond();
      into.milli = time.get(ChronoField.MILLI_OF_SECOND);
    }
    ZoneId zone = parsed.query(TemporalQueries.zoneId());
    if (parsed.isSupported(ChronoField.OFFSET_SECONDS)) {
      into.offsetSeconds = parsed.get(ChronoField.OFFSET_SECONDS);
    } else if (zone != null && date != null && time != null) {
      into.offsetSeconds = date.atTime(time).atZone(zone).getOffset().getTotalSeconds();
    }
    return hasYear || hasMonth || time != null;
  }
}
