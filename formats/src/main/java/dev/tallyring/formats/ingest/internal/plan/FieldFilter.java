package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.text.BoundedMatcher;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.query.Selector;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a field, such as {@code status=~5..}. A field that a record lacks is empty, and a
 * pattern must match all of the text, as in a selector.
 *
 * @param source the condition as the user wrote it
 * @param pattern null if the text is compared as it is
 */
public record FieldFilter(
    String source, String field, boolean negated, String text, @Nullable Pattern pattern) {
  private static final Pattern CONDITION =
      Pattern.compile("(.+?)(==|!=|=~|!~|=)(.*)", Pattern.DOTALL);

  /** Throws {@link IllegalArgumentException} if the condition is malformed. */
  public static FieldFilter parse(String source) {
    Matcher parts = CONDITION.matcher(source);
    if (!parts.matches() || parts.group(1).isBlank() || parts.group(1).matches("[^<]*[<>]")) {
      throw new IllegalArgumentException(
          "write FIELD=TEXT, FIELD!=TEXT, FIELD=~PATTERN or FIELD!~PATTERN");
    }
    String operator = parts.group(2);
    String text = parts.group(3).strip();
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    text = quoted ? text.substring(1, text.length() - 1) : text;
    try {
      Pattern pattern =
          operator.endsWith("~")
              ? Pattern.compile(Selector.javaPattern(text), Pattern.DOTALL)
              : null;
      return new FieldFilter(
          source, parts.group(1).strip(), operator.startsWith("!"), text, pattern);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(e.getDescription(), e);
    }
  }

  /** The condition in one spelling, however it was written. */
  public String canonical() {
    return Texts.fold(field) + (negated ? "!" : "=") + (pattern == null ? "=" : "~") + text;
  }

  /** Whether a text meets the condition. */
  boolean accepts(String value) {
    byte[] bytes = Texts.encode(value);
    return negated
        != (pattern == null
            ? value.equals(text)
            : new BoundedMatcher(pattern, text).matches(bytes, 0, Texts.lengthOf(bytes)));
  }
}
