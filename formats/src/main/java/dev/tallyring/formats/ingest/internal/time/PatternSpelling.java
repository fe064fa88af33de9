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
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spelling that a pattern of {@link DateTimeFormatter} or of strftime gives. Immutable. */
final class PatternSpelling implements Spelling {
  private static final int MAX_BYTES = 100;

  private static final Pattern ZONE_WORD =
      Pattern.compile("(?<![\\p{L}/_])[A-Z]{2,5}(?![\\p{L}/_]|[-+]\\d)");

  private final DateTimeFormatter formatter;
  private final boolean namesZone;

  /** Throws {@link IllegalArgumentException} if the pattern is malformed, or would lose a part. */
  PatternSpelling(String pattern) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    boolean strftime = pattern.indexOf('%') >= 0;
    String letters = pattern.replaceAll("'[^']*'", "");
    if (strftime) {
      appendStrftime(builder, pattern);
    } else {
      appendJava(builder, pattern, letters);
    }
    namesZone = strftime ? pattern.contains("%Z") : letters.contains("z");
    formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  private static void appendJava(DateTimeFormatterBuilder builder, String pattern, String letters) {
    if (letters.contains("h") && !letters.contains("a")) {
      throw new IllegalArgumentException("h is an hour from 1 to 12 and needs a; H has 24");
    }
    if (letters.contains("m") && !letters.matches(".*[HhkK].*")) {
      throw new IllegalArgumentException("m is the minute and needs an hour; M is the month");
    }
    if (letters.matches(".*[WF].*")) {
      throw new IllegalArgumentException("weeks of a month are not supported");
    }
    // Whoever writes YYYY-MM-DD means neither the week-based year nor the day of the year.
    boolean weeks = letters.contains("w");
    TemporalField year = weeks ? IsoFields.WEEK_BASED_YEAR : ChronoField.YEAR;
    for (Matcher token =
            Pattern.compile("(?:'[^']*')++|([yYu]++|w++|e++|D++)|[^'yYuweD]++|.").matcher(pattern);
        token.find(); ) {
      String part = token.group();
      switch (token.group(1) == null ? ' ' : part.charAt(0)) {
        case ' ' -> builder.appendPattern(part);
        case 'D' -> builder.appendPattern(letters.contains("M") ? part.replace('D', 'd') : part);
        case 'w' ->
            builder.appendValue(
                IsoFields.WEEK_OF_WEEK_BASED_YEAR, part.length(), 2, SignStyle.NOT_NEGATIVE);
        case 'e' -> builder.appendValue(ChronoField.DAY_OF_WEEK, 1);
        default -> appendYear(builder, year, part.length() == 2);
      }
    }
    if (weeks && !letters.matches(".*[eE].*")) {
      builder.parseDefaulting(ChronoField.DAY_OF_WEEK, 1);
    }
    if (letters.matches("[^MLdD]*[Qq][^MLdD]*")) {
      builder.parseDefaulting(IsoFields.DAY_OF_QUARTER, 1);
    }
  }

  /** Two digits stand for 1969 to 2068, as they do without a pattern. */
  private static void appendYear(
      DateTimeFormatterBuilder builder, TemporalField year, boolean twoDigits) {
    if (twoDigits) {
      builder.appendValueReduced(year, 2, 2, 1969);
    } else {
      builder.appendValue(year, 4);
    }
  }

  private static void appendStrftime(DateTimeFormatterBuilder builder, String pattern) {
    if (pattern.contains("%I") && !pattern.contains("%p")) {
      throw new IllegalArgumentException("%I is an hour from 1 to 12 and needs %p; %H has 24");
    }
    boolean weeks = pattern.contains("%V");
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
        case 'Y', 'G', 'y', 'g' ->
            appendYear(
                builder,
                weeks ? IsoFields.WEEK_BASED_YEAR : ChronoField.YEAR,
                Character.isLowerCase(code));
        case 'V' ->
            builder.appendValue(
                IsoFields.WEEK_OF_WEEK_BASED_YEAR, width, 2, SignStyle.NOT_NEGATIVE);
        case 'u' -> builder.appendValue(ChronoField.DAY_OF_WEEK, 1);
        case 'q' ->
            builder
                .appendValue(IsoFields.QUARTER_OF_YEAR, 1)
                .parseDefaulting(IsoFields.DAY_OF_QUARTER, 1);
        case 'D' -> appendStrftime(builder, "%m/%d/%y");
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
    if (weeks && !pattern.matches(".*%[uaA].*")) {
      builder.parseDefaulting(ChronoField.DAY_OF_WEEK, 1);
    }
  }

  @Override
  public int scan(byte[] bytes, int from, int to, Stamp into) {
    String text = new String(bytes, from, Math.min(to - from, MAX_BYTES), UTF_8);
    Matcher zone = namesZone ? zoneIn(text) : null;
    // The JDK has its own idea of names such as BST, so it is shown one that says nothing.
    String shown =
        zone == null ? text : text.substring(0, zone.start()) + "UTC" + text.substring(zone.end());
    ParsePosition position = new ParsePosition(0);
    try {
      if (!fill(formatter.parse(shown, position), into)) {
        return -1;
      }
    } catch (DateTimeException e) {
      return -1;
    }
    int end = position.getIndex();
    if (zone != null && end > zone.start()) {
      end += text.length() - shown.length();
      int minutes = DateWords.ZONES.find(zone.group());
      boolean stated = into.hasOffset() && into.offsetSeconds != 0;
      into.offsetSeconds =
          stated ? into.offsetSeconds : minutes == Stamp.NONE ? Stamp.UNCLEAR_OFFSET : minutes * 60;
    }
    return Math.min(to, from + text.substring(0, end).getBytes(UTF_8).length);
  }

  /** The first word in capitals that is no other part of a time, or null. */
  private static @Nullable Matcher zoneIn(String text) {
    for (Matcher word = ZONE_WORD.matcher(text); word.find(); ) {
      if (!word.group().matches("[AP]M")
          && DateWords.MONTHS.find(word.group()) == Stamp.NONE
          && DateWords.WEEKDAYS.find(word.group()) == Stamp.NONE) {
        return word;
      }
    }
    return null;
  }

  private static boolean fill(TemporalAccessor parsed, Stamp into) {
    into.clear();
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    boolean hasYear = parsed.isSupported(ChronoField.YEAR);
    boolean hasDay = parsed.isSupported(ChronoField.DAY_OF_MONTH);
    boolean hasMonth = parsed.isSupported(ChronoField.MONTH_OF_YEAR);
    // A part that was read and could not be placed must not leave the first of January.
    boolean unplaced =
        date == null
            && (parsed.isSupported(ChronoField.DAY_OF_YEAR)
                || parsed.isSupported(IsoFields.WEEK_BASED_YEAR));
    if ((hasDay && !hasMonth) || unplaced) {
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
