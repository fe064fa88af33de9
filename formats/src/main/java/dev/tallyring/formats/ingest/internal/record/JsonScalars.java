package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Ascii;

/** Knows the values that JSON writes without quotes. */
final class JsonScalars {
  private static final String[] WORDS = {"true", "false", "NaN", "Infinity", "-Infinity"};

  private JsonScalars() {}

  /** Whether a range is a number, or a word other than null. */
  static boolean isScalar(byte[] bytes, int from, int to) {
    int start = bytes[from] == '-' ? from + 1 : from;
    int at = Ascii.skipDigits(bytes, start, to);
    if (at == start) {
      for (String word : WORDS) {
        if (to - from == word.length() && Ascii.startsWith(bytes, from, to, word)) {
          return true;
        }
      }
      return false;
    }
    if (bytes[at] == '.' && Ascii.isDigit(bytes[at + 1])) {
      at = Ascii.skipDigits(bytes, at + 1, to);
    }
    if (Ascii.lower(bytes[at]) == 'e') {
      int digits = bytes[at + 1] == '-' || bytes[at + 1] == '+' ? at + 2 : at + 1;
      return digits < to && Ascii.skipDigits(bytes, digits, to) == to;
    }
    return at == to;
  }
}
