package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Ticks at round times of a zone's calendar. */
final class TimeAxis {
  private static final List<String> STEPS =
      List.of(
          ("1s 2s 5s 10s 15s 30s 1m 2m 5m 10m 15m 30m 1h 2h 3h 6h 12h 1d 2d 1w 2w 1mo 2mo 3mo 6mo"
                  + " 1y 2y 5y 10y 20y 50y 100y 500y 2000y 10000y")
              .split(" ", -1));
  private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";

  /** No label is longer than this. */
  static final int LABEL_CHARS = 8;

  record Tick(long second, String label) {}

  private TimeAxis() {}

  static List<Tick> ticks(TimeColumns range, ZoneId zone, int maxTicks) {
    Step step = stepFor((range.toSecond - range.fromSecond) / (double) Math.max(1, maxTicks));
    List<Tick> ticks = new ArrayList<>();
    Instant time = step.next(Instant.ofEpochSecond(range.fromSecond - 1), zone);
    for (; time.getEpochSecond() <= range.toSecond; time = step.next(time, zone)) {
      ticks.add(new Tick(time.getEpochSecond(), label(time, zone, step.longest())));
    }
    return ticks;
  }

  private static Step stepFor(double leastSeconds) {
    return STEPS.stream()
        .map(Step::parse)
        .filter(step -> step.longest().toSeconds() >= leastSeconds)
        .findFirst()
        .orElseThrow();
  }

  /** Names the largest unit that begins at this tick. */
  private static String label(Instant time, ZoneId zone, Duration step) {
    LocalDate date = LocalDate.ofInstant(time, zone);
    if (!date.atStartOfDay(zone).toInstant().equals(time)) {
      String iso = Times.iso(time, zone);
      int hour = iso.indexOf('T') + 1;
      return iso.substring(hour, hour + (step.toMinutes() > 0 ? 5 : LABEL_CHARS));
    }
    String month = MONTHS.substring(3 * date.getMonthValue() - 3, 3 * date.getMonthValue());
    if (step.toDays() < 28) {
      return month + " " + date.getDayOfMonth();
    }
    return date.getMonthValue() == 1 ? Integer.toString(date.getYear()) : month;
  }
}
