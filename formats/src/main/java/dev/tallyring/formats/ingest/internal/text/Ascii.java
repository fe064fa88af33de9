package dev.tallyring.formats.ingest.internal.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Scans bytes eight at a time. Arrays need {@link #PADDING} spare bytes after their text.
 *
 * <p>A <i>mask</i> has the top bit set in the first byte of a word that matches. Later bytes may be
 * marked wrongly, so only {@link #first} may read it.
 */
public final class Ascii {
  /** How far past the end of a text a scan may read. */
  public static final int PADDING = 32;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;

  /** A word of line feeds. */
  public static final long NEWLINES = '\n' * ONES;

  /** A word of double quotes. */
  public static final long QUOTES = '"' * ONES;

  private Ascii() {}

  /** The eight bytes from {@code at}, the first one lowest. */
  public static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** A word of eight times {@code ascii}. */
  public static long repeat(int ascii) {
    return ascii * ONES;
  }

  /** Ones in the first {@code count} bytes of a word, from none to eight. */
  public static long low(int count) {
    return ~(-1L << (count << 2) << (count << 2));
  }

  /** The mask of the bytes that equal those of {@code repeated}. */
  public static long equal(long word, long repeated) {
    long difference = word ^ repeated;
    return (difference - ONES) & ~difference & TOPS;
  }

  /**
   * The mask of the bytes that are below a floor or equal to a stop, each a word of an ASCII byte.
   */
  public static long belowOrAny(long word, long floor, long stop1, long stop2, long stop3) {
    long borrows =
        (word - floor)
            | ((word ^ stop1) - ONES)
            | ((word ^ stop2) - ONES)
            | ((word ^ stop3) - ONES);
    return borrows & ~word & TOPS;
  }

  /** The mask of the bytes that are not digits. */
  public static long nonDigits(long word) {
    long values = word ^ ('0' * ONES);
    return ((values + 0x76 * ONES) | values) & TOPS;
  }

  /** The index of the first byte that a mask marks, or 8. */
  public static int first(long mask) {
    return Long.numberOfTrailingZeros(mask) >>> 3;
  }

  /** The next line feed, which must exist. */
  public static int lineEnd(byte[] bytes, int from) {
    for (int at = from; ; at += 8) {
      long mask = equal(word(bytes, at), NEWLINES);
      if (mask != 0) {
        return at + first(mask);
      }
    }
  }

  /** The next byte of {@code repeated}, which is ASCII, or line feed, whichever comes first. */
  public static int findInLine(byte[] bytes, int from, long repeated) {
    for (int at = from; ; at += 8) {
      long word = word(bytes, at);
      long mask = (((word ^ repeated) - ONES) | ((word ^ NEWLINES) - ONES)) & ~word & TOPS;
      if (mask != 0) {
        return at + first(mask);
      }
    }
  }

  /** As {@link #findInLine}, but any byte below a line feed stops it too, such as a zero. */
  public static int findInPlainLine(byte[] bytes, int from, long repeated) {
    for (int at = from; ; at += 8) {
      long word = word(bytes, at);
      long mask = (((word ^ repeated) - ONES) | (word - NEWLINES - ONES)) & ~word & TOPS;
      if (mask != 0) {
        return at + first(mask);
      }
    }
  }

  /** The next byte of {@code repeated}, or {@code to}. */
  public static int find(byte[] bytes, int from, int to, long repeated) {
    for (int at = from; at < to; at += 8) {
      long mask = equal(word(bytes, at), repeated);
      if (mask != 0) {
        return Math.min(to, at + first(mask));
      }
    }
    return to;
  }

  /** The last byte of {@code repeated} in a range, or -1. */
  public static int findLast(byte[] bytes, int from, int to, long repeated) {
    int at = to;
    for (; at - 8 >= from; at -= 8) {
      long marks = exactlyEqual(word(bytes, at - 8), repeated);
      if (marks != 0) {
        return at - 1 - (Long.numberOfLeadingZeros(marks) >>> 3);
      }
    }
    while (--at >= from) {
      if (bytes[at] == (byte) repeated) {
        return at;
      }
    }
    return -1;
  }

  /** Unlike a mask, this marks all equal bytes and no others. */
  private static long exactlyEqual(long word, long repeated) {
    long difference = word ^ repeated;
    return ~(((difference & ~TOPS) + ~TOPS) | difference) & TOPS;
  }

  /** As {@link #find}, four words at a time, for a byte that few texts have. */
  public static int findRare(byte[] bytes, int from, int to, long repeated) {
    int at = from;
    for (; at < to - 32; at += 32) {
      long a = word(bytes, at) ^ repeated;
      long b = word(bytes, at + 8) ^ repeated;
      long c = word(bytes, at + 16) ^ repeated;
      long d = word(bytes, at + 24) ^ repeated;
      if (((((a - ONES) & ~a) | ((b - ONES) & ~b) | ((c - ONES) & ~c) | ((d - ONES) & ~d)) & TOPS)
          != 0) {
        break;
      }
    }
    return find(bytes, at, to, repeated);
  }

  /** The first position from {@code from} that is not zero, or {@code to}. */
  public static int skipZeros(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] == 0) {
      at++;
    }
    return at;
  }

  /** Whether a range has no byte above 127. */
  public static boolean isAscii(byte[] bytes, int from, int to) {
    long all = 0;
    int at = from;
    for (; at + 8 <= to; at += 8) {
      all |= word(bytes, at);
    }
    return ((all | (word(bytes, at) & low(to - at))) & TOPS) == 0;
  }

  /** Whether a range has some bytes in it. */
  public static boolean contains(byte[] bytes, int from, int to, byte[] part) {
    for (int at = from; at + part.length <= to; at++) {
      if (Arrays.equals(bytes, at, at + part.length, part, 0, part.length)) {
        return true;
      }
    }
    return false;
  }

  /** The position after the last line feed, or {@code from}. */
  public static int afterLastLine(byte[] bytes, int from, int to) {
    int at = to;
    while (at > from && bytes[at - 1] != '\n') {
      at--;
    }
    return at;
  }

  /** How many line feeds a range has. */
  public static int countLines(byte[] bytes, int from, int to) {
    int count = 0;
    int at = from;
    for (; at + 8 <= to; at += 8) {
      count += Long.bitCount(exactlyEqual(word(bytes, at), NEWLINES));
    }
    for (; at < to; at++) {
      count += bytes[at] == '\n' ? 1 : 0;
    }
    return count;
  }

  /** The value of 1 to 16 digits, or -1 if the range holds anything else. */
  public static long digits(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length <= 8) {
      return length <= 0 ? -1 : leadingDigits(word(bytes, from), length);
    }
    if (length > 16) {
      return -1;
    }
    long high = leadingDigits(word(bytes, from), length - 8);
    long low = leadingDigits(word(bytes, to - 8), 8);
    return (high | low) < 0 ? -1 : high * 100_000_000 + low;
  }

  private static long leadingDigits(long word, int count) {
    long values = (word ^ ('0' * ONES)) << (64 - 8 * count);
    if ((((values + 0x76 * ONES) | values) & TOPS) != 0) {
      return -1;
    }
    // Each multiplication joins neighbours: digits to pairs, pairs to fours, fours to eight.
    long pairs = ((values * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    long fours = ((pairs * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    return (fours * (1 + (10_000L << 32))) >>> 32;
  }

  /** The first position from {@code from} that holds no digit, or {@code to}. */
  public static int skipDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && isDigit(bytes[at])) {
      at++;
    }
    return at;
  }

  /** The first position from {@code from} that is not blank, or {@code to}. */
  public static int skipBlanks(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && isBlank(bytes[at])) {
      at++;
    }
    return at;
  }

  /** The first position from {@code from} that is neither blank nor a line feed, or {@code to}. */
  public static int skipSpace(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && (isBlank(bytes[at]) || bytes[at] == '\n')) {
      at++;
    }
    return at;
  }

  /** The first position from {@code from} that is blank, or {@code to}. */
  public static int skipWord(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !isBlank(bytes[at])) {
      at++;
    }
    return at;
  }

  /** The end of a range without the blanks that it ends in. */
  public static int trimEnd(byte[] bytes, int from, int to) {
    int at = to;
    while (at > from && isBlank(bytes[at - 1])) {
      at--;
    }
    return at;
  }

  /** Whether a range starts with {@code ascii}. */
  public static boolean startsWith(byte[] bytes, int from, int to, String ascii) {
    if (to - from < ascii.length()) {
      return false;
    }
    for (int i = 0; i < ascii.length(); i++) {
      if (bytes[from + i] != (byte) ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a range spells {@code lowerAscii}, in any letter case. */
  public static boolean spells(byte[] bytes, int from, int to, String lowerAscii) {
    if (to - from != lowerAscii.length()) {
      return false;
    }
    for (int at = from; at < to; at++) {
      if (lower(bytes[at]) != lowerAscii.charAt(at - from)) {
        return false;
      }
    }
    return true;
  }

  /** A copy of a range, with a line feed and padding after it. */
  public static byte[] padded(byte[] bytes, int from, int to) {
    byte[] copy = new byte[to - from + 1 + PADDING];
    System.arraycopy(bytes, from, copy, 0, to - from);
    Arrays.fill(copy, to - from, copy.length, (byte) '\n');
    return copy;
  }

  /** An ASCII letter in lower case, and any other byte as it is. */
  public static int lower(byte b) {
    return b >= 'A' && b <= 'Z' ? b | 0x20 : b;
  }

  /** Whether {@code b} is a space, a tab, or the carriage return of a Windows line end. */
  public static boolean isBlank(byte b) {
    return b <= ' ' && (b == ' ' || b == '\t' || b == '\r');
  }

  /** Whether {@code b} is an ASCII digit. */
  public static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  /** Whether {@code b} is an ASCII letter. */
  public static boolean isLetter(byte b) {
    return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
  }
}
