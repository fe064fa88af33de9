package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.HexFormat;

/** Undoes the backslash escapes of JSON strings, which logfmt shares. */
public final class Escapes {
  private static final String SHORT = "\"\\/bfnrt";
  private static final String MEANT = "\"\\/\b\f\n\r\t";
  private static final int REPLACEMENT = 0xFFFD;

  private Escapes() {}

  /** Whether the backslash at {@code at} starts an escape. */
  public static boolean isEscape(byte[] bytes, int at) {
    return bytes[at + 1] == 'u' ? hex(bytes, at + 2) >= 0 : SHORT.indexOf(bytes[at + 1]) >= 0;
  }

  /** Fills a slot with a range, unescaped. A backslash that starts no escape stays. */
  public static void set(byte[] bytes, int from, int to, ParsedRow row, int slot) {
    int start = row.scratch();
    for (int at = from; at < to; ) {
      if (bytes[at] != '\\' || !isEscape(bytes, at)) {
        row.put(bytes, bytes[at++]);
      } else if (bytes[at + 1] != 'u') {
        row.put(bytes, MEANT.charAt(SHORT.indexOf(bytes[at + 1])));
        at += 2;
      } else {
        int unit = hex(bytes, at + 2);
        at += 6;
        int low = Ascii.startsWith(bytes, at, to, "\\u") ? hex(bytes, at + 2) : -1;
        if (low >= 0 && Character.isSurrogatePair((char) unit, (char) low)) {
          putUtf8(bytes, Character.toCodePoint((char) unit, (char) low), row);
          at += 6;
        } else {
          putUtf8(bytes, Character.isSurrogate((char) unit) ? REPLACEMENT : unit, row);
        }
      }
    }
    row.set(slot, start, row.scratch());
  }

  private static int hex(byte[] bytes, int from) {
    int value = 0;
    for (int at = from; at < from + 4; at++) {
      if (!HexFormat.isHexDigit(bytes[at] & 0xFF)) {
        return -1;
      }
      value = value * 16 + HexFormat.fromHexDigit(bytes[at]);
    }
    return value;
  }

  private static void putUtf8(byte[] bytes, int codePoint, ParsedRow row) {
    int trailing = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    row.put(
        bytes, trailing == 0 ? codePoint : (0xFF80 >> trailing) | (codePoint >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; i--) {
      row.put(bytes, 0x80 | ((codePoint >> (6 * i)) & 0x3F));
    }
  }

  /** The position after a string. One that is not closed ends with its line. */
  public static int stringEnd(byte[] bytes, int open, int to) {
    int at = open + 1;
    while (at < to && bytes[at] != '"' && bytes[at] != '\n') {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    return Math.min(to, at + 1);
  }
}
