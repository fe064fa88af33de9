package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Spells times and lengths of time. Any thread may call it. */
public final class Times {
  private static final long YEAR_SECONDS = Duration.ofDays(366).toSeconds();
  private static final long[] UNIT_SECONDS = {86_400, 3_600, 60, 1};
  private static final String[] UNIT_NAMES = {"day", "hour", "minute", "second"};

  private Times() {}

  /** ISO-8601 to the second, with the zone's offset: {@code 2024-03-01T00:00:00Z}. */
  public static String iso(Instant time, ZoneId zone) {
    // By hand, because a DateTimeFormatter is slow both to start and to run.
    ZoneOffset offset = zone.getRules().getOffset(time);
    LocalDateTime local = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, offset);
    StringBuilder text = new StringBuilder(25).append(local.getYear());
    twoDigits(text.append('-'), local.getMonthValue());
    twoDigits(text.append('-'), local.getDayOfMonth());
    twoDigits(text.append('T'), local.getHour());
    twoDigits(text.append(':'), local.getMinute());
    twoDigits(text.append(':'), local.getSecond());
    return text.append(offset.getId()).toString();
  }

  /** As {@link #iso(Instant, ZoneId)}, for an epoch second. */
  public static String iso(long second, ZoneId zone) {
    return iso(Instant.ofEpochSecond(second), zone);
  }

  /** A length of time in its two largest units, rounded down: "3 days 11 hours". */
  public static String length(long seconds) {
    int unit = 0;
    while (unit < UNIT_SECONDS.length - 1 && seconds < UNIT_SECONDS[unit]) {
      unit++;
    }
    String text = Numbers.count(seconds / UNIT_SECONDS[unit], UNIT_NAMES[unit]);
    long rest = seconds % UNIT_SECONDS[unit];
    return rest == 0 || rest < UNIT_SECONDS[unit + 1]
        ? text
        : text + " " + Numbers.count(rest / UNIT_SECONDS[unit + 1], UNIT_NAMES[unit + 1]);
  }

  /** How much a tier keeps, as {@code keep} reads it: "10d", "5y". */
  public static String kept(Duration length) {
    long seconds = length.toSeconds();
    return seconds % YEAR_SECONDS == 0
        ? seconds / YEAR_SECONDS + "y"
        : Step.of(Duration.ofSeconds(seconds)).toString();
  }

  private static void twoDigits(StringBuilder text, int value) {
    text.append((char) ('0' + value / 10)).append((char) ('0' + value % 10));
  }
}
