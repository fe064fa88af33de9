package dev.tallyring.formats.ingest.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds where in ASCII text a match of a pattern could start, many times quicker than the engine
 * tries a position. For one thread.
 *
 * <p>The engine itself is asked about each character. If it fails on that alone without wanting a
 * second, it fails on every text that starts so: {@code took \d+} wants more after {@code t}, but
 * not after {@code a}. That holds unless a pattern looks at what comes before the match.
 */
final class MatchStarts {
  /** Looks behind, anchors and boundaries; and the escapes that do not tell when they want more. */
  private static final Pattern NEEDS_CONTEXT =
      Pattern.compile("\\(\\?<[=!]|\\\\[bBAGRX]|(?<!\\[)\\^|\\\\\\[\\^");

  private static final int ASCII = 128;

  private final boolean[] possible = new boolean[ASCII];

  /** A word of the only possible character, or -1 if there are more. */
  private final long only;

  private MatchStarts(Pattern pattern) {
    Matcher probe = pattern.matcher("");
    int count = 0;
    int last = 0;
    for (char c = 0; c < ASCII; c++) {
      if (probe.reset(String.valueOf(c)).lookingAt() || probe.hitEnd()) {
        possible[c] = true;
        count++;
        last = c;
      }
    }
    only = count == 1 ? Ascii.repeat(last) : -1;
  }

  /** Null for a pattern whose starts cannot be told so. */
  static @Nullable MatchStarts of(Pattern pattern) {
    return NEEDS_CONTEXT.matcher(pattern.pattern()).find() ? null : new MatchStarts(pattern);
  }

  /** The first position in a range that is not ruled out, or its end. */
  int next(byte[] bytes, int from, int to) {
    if (only >= 0) {
      return Ascii.find(bytes, from, to, only);
    }
    int at = from;
    while (at < to && !possible[bytes[at] & (ASCII - 1)]) {
      at++;
    }
    return at;
  }
}
