package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.text.BoundedMatcher;
import dev.tallyring.query.Selector;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A pattern whose named groups are fields. Immutable.
 *
 * @param source the pattern as the user wrote it
 * @param groups the number of each named group
 */
public record Extraction(String source, Pattern pattern, Map<String, Integer> groups) {
  /** An escape, a quotation, a character class, or the opening of a group, named or plain. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\\\k<([^>]+)>|\\\\Q.*?(?:\\\\E|$)|\\\\.|\\[\\^?]?(?:\\\\.|\\[[^\\]]*+]|[^\\]])*+]|\\(\\?P?<([\\p{L}_@][^>()]*+)>|(\\()(?!\\?)",
          Pattern.DOTALL);

  /**
   * Compiles a pattern. Its names may have what Java's may not, such as underscores, and may be
   * written as in Python.
   *
   * @throws IllegalArgumentException if it is malformed or has no named group
   */
  public static Extraction of(String source) {
    Map<String, Integer> groups = new LinkedHashMap<>();
    StringBuilder plain = new StringBuilder();
    int count = 0;
    int at = 0;
    for (Matcher token = TOKEN.matcher(source); token.find(); at = token.end()) {
      plain.append(source, at, token.start());
      String name = token.group(2);
      count += name != null || token.group(3) != null ? 1 : 0;
      if (name != null && groups.put(name, count) != null) {
        throw new IllegalArgumentException("two groups are called " + name);
      }
      Integer referred = groups.get(token.group(1));
      plain.append(
          name != null ? "(" : referred != null ? "(?:\\" + referred + ")" : token.group());
    }
    try {
      plain.append(source, at, source.length());
      Pattern pattern = Pattern.compile(Selector.javaPattern(plain.toString()), Pattern.MULTILINE);
      if (groups.isEmpty() || pattern.matcher("").groupCount() != count) {
        throw new IllegalArgumentException("it needs a named group, as in (?<took>\\d+)ms");
      }
      return new Extraction(source, pattern, Collections.unmodifiableMap(groups));
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(e.getDescription(), e);
    }
  }

  BoundedMatcher newMatcher() {
    return new BoundedMatcher(pattern, source);
  }
}
