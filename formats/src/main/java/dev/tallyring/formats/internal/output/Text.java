package dev.tallyring.formats.internal.output;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Keeps users' text harmless wherever it is shown, and measures it. Any thread may call it. */
public final class Text {
  private Text() {}

  /** The text with each control character spelled out, such as {@code \x1b}. */
  public static String printable(String text) {
    return printable(text, "");
  }

  /** As {@link #printable(String)}, but the characters in {@code kept} stay as they are. */
  public static String printable(String text, String kept) {
    StringBuilder result = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isControl(c) || kept.indexOf(c) >= 0) {
        result.append(c);
      } else if (c <= 0xff) {
        result.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        result.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return result.toString();
  }

  /** A JSON string, quotes included, that is also safe in a terminal and in a script element. */
  public static String json(String text) {
    StringBuilder result = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        result.append('\\').append(c);
      } else if (c == '<' || isControl(c) || isLoneSurrogate(text, i)) {
        result.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        result.append(c);
      }
    }
    return result.append('"').toString();
  }

  /** Text for an element or a quoted attribute, in XML or HTML. */
  public static String xml(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** How many terminal columns printable text takes. */
  public static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      width += width(text.codePointAt(i));
    }
    return width;
  }

  private static int width(int c) {
    if (c < 0x300) {
      return 1;
    }
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x1100 && c <= 0x115f) // Hangul initials
            || (c >= 0x2e80 && c <= 0xa4cf) // CJK and kana
            || (c >= 0xac00 && c <= 0xd7a3) // Hangul syllables
            || (c >= 0xf900 && c <= 0xfaff) // CJK compatibility
            || (c >= 0xff01 && c <= 0xff60) // full-width forms
            || (c >= 0x1f300 && c <= 0x1faff) // emoji
            || (c >= 0x20000 && c <= 0x3fffd); // rare CJK
    return wide ? 2 : 1;
  }

  /** Printable text, cut with an ellipsis if it takes more than {@code columns}. */
  public static String fit(String text, int columns) {
    if (width(text) <= columns) {
      return text;
    }
    int end = 0;
    for (int used = 1; used + width(text.codePointAt(end)) <= columns; ) {
      used += width(text.codePointAt(end));
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + "…";
  }

  /** As {@link #fit}, but cut in the middle: paths and names often differ only at their ends. */
  static String fitEnds(String text, int columns) {
    if (width(text) <= columns) {
      return text;
    }
    String head = fit(text, columns / 2 + 1);
    int start = text.length();
    for (int used = width(head); used + width(text.codePointBefore(start)) <= columns; ) {
      used += width(text.codePointBefore(start));
      start = text.offsetByCodePoints(start, -1);
    }
    return head + text.substring(start);
  }

  /** A word that a POSIX shell passes on unchanged. */
  public static String shellWord(String word) {
    return word.matches("[\\w./:=+,@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** Printable text on as many lines as it needs, broken at spaces. A longer word is cut. */
  public static List<String> wrap(String text, int columns) {
    List<String> lines = new ArrayList<>();
    String line = null;
    for (String word : text.split(" ", -1)) {
      if (line != null && width(line) + 1 + width(word) > columns) {
        lines.add(fit(line, columns));
        line = null;
      }
      line = line == null ? word : line + " " + word;
    }
    lines.add(fit(String.valueOf(line), columns));
    return lines;
  }

  /** The spaces that fill text out to {@code columns}. */
  public static String padding(String text, int columns) {
    return " ".repeat(Math.max(0, columns - width(text)));
  }

  /** Includes the marks that reorder or break a line, and the two that XML forbids. */
  private static boolean isControl(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069)
        || c >= 0xfffe;
  }

  private static boolean isLoneSurrogate(String text, int i) {
    char c = text.charAt(i);
    return Character.isHighSurrogate(c)
        ? text.codePointAt(i) == c
        : Character.isLowSurrogate(c) && text.codePointBefore(i + 1) == c;
  }
}
