package dev.tallyring.benchmarks.data;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Formats each second once, however many events it has. */
final class SecondText {
  private final DateTimeFormatter formatter;
  private long second = -1;
  private String text = "";

  SecondText(String pattern) {
    formatter = DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
  }

  static SecondText ofAccessLog() {
    return new SecondText("dd/MMM/uuuu:HH:mm:ss Z");
  }

  String of(long epochMillis) {
    if (second != epochMillis / 1_000) {
      second = epochMillis / 1_000;
      text = formatter.format(Instant.ofEpochSecond(second));
    }
    return text;
  }
}
