package dev.tallyring.formats.ingest.internal.time;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.time.Stamp.Date;

/** Dates that are one run of digits: yyyy, yyyyMM and so on, up to yyyyMMddHHmmssSSS. */
final class DigitSpelling implements Spelling {
  @Override
  public int scan(byte[] bytes, int from, int to, Stamp into) {
    int end = Ascii.skipDigits(bytes, from, to);
    int length = end - from;
    if (length < 4 || (length != 17 && (length > 14 || length % 2 != 0))) {
      return -1;
    }
    into.clear();
    into.date(
        Date.FULL,
        part(bytes, from, 4, end, 0),
        part(bytes, from + 4, 2, end, 1),
        part(bytes, from + 6, 2, end, 1));
    into.hasClock = length > 8;
    into.hour = part(bytes, from + 8, 2, end, 0);
    into.minute = part(bytes, from + 10, 2, end, 0);
    into.second = part(bytes, from + 12, 2, end, 0);
    into.milli = part(bytes, from + 14, 3, end, 0);
    return into.year >= 1900 && into.year < 2100 ? end : -1;
  }

  private static int part(byte[] bytes, int from, int length, int end, int otherwise) {
    return from < end ? (int) Ascii.digits(bytes, from, from + length) : otherwise;
  }
}
