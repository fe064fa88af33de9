package dev.tallyring.formats.ingest.internal.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Matches a user's pattern against bytes, and gives up if it backtracks without end. For one
 * thread.
 *
 * <p>The engine reads its text through {@link #charAt}, so that is where steps are counted. Each
 * text adds to a credit in proportion to its length. The credit has room for a long line under a
 * pattern such as {@code .*x}, which is quadratic, but not for a file of lines that are all worse.
 */
public final class BoundedMatcher implements CharSequence {
  private static final long MAX_STEPS = 200_000_000;
  private static final long STEPS_PER_BYTE = 2000;
  private static final int MAX_SINGLE_TRIES = 8;

  private final Matcher matcher;
  private final @Nullable MatchStarts starts;
  private final String source;
  private long credit = MAX_STEPS / 20;
  private byte[] bytes = new byte[0];
  private int from;
  private int length;

  /** A text that is not ASCII is decoded, with the offset of each character. */
  private boolean decoded;

  private char[] chars = new char[0];
  private int[] offsets = new int[1];

  /** A matcher of a pattern that the user wrote as {@code source}. */
  public BoundedMatcher(Pattern pattern, String source) {
    this.matcher = pattern.matcher("");
    this.starts = MatchStarts.of(pattern);
    this.source = source;
  }

  /** Whether the pattern matches all of a range. */
  public boolean matches(byte[] text, int start, int end) {
    return run(text, start, end, true);
  }

  /** Whether the pattern matches somewhere in a range. */
  public boolean find(byte[] text, int start, int end) {
    return run(text, start, end, false);
  }

  /** Where a group of the last match starts among the bytes, or -1 if it took no part. */
  public int start(int group) {
    return offsetOf(matcher.start(group));
  }

  /** Where it ends. */
  public int end(int group) {
    return offsetOf(matcher.end(group));
  }

  private int offsetOf(int index) {
    return index < 0 ? -1 : decoded ? offsets[index] : from + index;
  }

  private boolean run(byte[] text, int start, int end, boolean whole) {
    bytes = text;
    from = start;
    length = end - start;
    credit = Math.max(credit + STEPS_PER_BYTE * (length + 1L), (long) length * length);
    credit = Math.min(credit, MAX_STEPS);
    decoded = !Ascii.isAscii(text, start, end);
    if (decoded) {
      decode(end);
    }
    try {
      matcher.reset(this);
      return whole ? matcher.matches() : search();
    } catch (StackOverflowError | Exhausted e) {
      throw BadFile.ambiguity(
          "The pattern "
              + Texts.quote(source)
              + " backtracks too much on "
              + Texts.quote(text, start, end)
              + ". Make it more specific: avoid a repeat inside a repeat, as in (a+)+, and write [ab]* for (a|b)*.");
    }
  }

  /** Tries the first few places where a match could start, and leaves the rest to the engine. */
  private boolean search() {
    if (starts == null || decoded) {
      return matcher.find();
    }
    int at = starts.next(bytes, from, from + length) - from;
    for (int tries = 0; tries < MAX_SINGLE_TRIES && at < length; tries++) {
      if (matcher.region(at, length).lookingAt()) {
        return true;
      }
      at = starts.next(bytes, from + at + 1, from + length) - from;
    }
    return matcher.find(at);
  }

  /** A byte that is no part of UTF-8 stands for itself. */
  private void decode(int end) {
    if (chars.length < length) {
      chars = new char[2 * length];
      offsets = new int[2 * length + 1];
    }
    length = 0;
    for (int at = from, next; at < end; at = next) {
      int codePoint = bytes[at] & 0xFF;
      int size =
          codePoint < 0xC2 || codePoint > 0xF4
              ? 1
              : codePoint < 0xE0 ? 2 : codePoint < 0xF0 ? 3 : 4;
      int joined = codePoint & (0x7F >> size);
      for (next = at + 1; next < Math.min(end, at + size) && (bytes[next] & 0xC0) == 0x80; next++) {
        joined = (joined << 6) | (bytes[next] & 0x3F);
      }
      boolean whole = size > 1 && next == at + size && Character.isValidCodePoint(joined);
      next = whole ? next : at + 1;
      int count = Character.toChars(whole ? joined : codePoint, chars, length);
      Arrays.fill(offsets, length, length + count, at);
      length += count;
    }
    offsets[length] = end;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public char charAt(int index) {
    if (--credit < 0) {
      throw new Exhausted();
    }
    return decoded ? chars[index] : (char) bytes[from + index];
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return toString().substring(start, end);
  }

  @Override
  public String toString() {
    return decoded ? new String(chars, 0, length) : new String(bytes, from, length, US_ASCII);
  }

  private static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }
}
