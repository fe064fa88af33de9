package dev.tallyring.formats.ingest.internal.time;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.time.LocalDateTime;

/** A spreadsheet's days since the end of 1899, with the time of day as their fraction. */
final class SheetSpelling implements Spelling {
  private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

  @Override
  public int scan(byte[] bytes, int from, int to, Stamp into) {
    int end = Ascii.skipDigits(bytes, from, to);
    if (end - from != 5) {
      return -1;
    }
    double days = (double) Ascii.digits(bytes, from, end);
    if (end < to && (bytes[end] == '.' || bytes[end] == ',')) {
      end++;
      for (double scale = 0.1; end < to && Ascii.isDigit(bytes[end]); scale /= 10) {
        days += scale * (bytes[end++] - '0');
      }
    }
    // Sheets print too few digits for milliseconds: 08:00 may come as 07:59:59.997.
    LocalDateTime time = DAY_ZERO.plusSeconds(Math.round(days * 86_400));
    into.clear();
    into.date(Stamp.Date.FULL, time.getYear(), time.getMonthValue(), time.getDayOfMonth());
    into.hasClock = true;
    into.hour = time.getHour();
    into.minute = time.getMinute();
    into.second = time.getSecond();
    return end;
  }
}
