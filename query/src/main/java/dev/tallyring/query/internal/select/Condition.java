package dev.tallyring.query.internal.select;

import dev.tallyring.store.Selection;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** What a selector asks of one label. */
public final class Condition implements Predicate<String> {
  /** In the order in which the parser tries them: a symbol comes before its prefix. */
  public enum Operator {
    MATCHES("=~"),
    MATCHES_NOT("!~"),
    IS_NOT("!="),
    IS("=");

    final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }
  }

  private final String label;
  private final Operator operator;
  private final String value;
  private final @Nullable Pattern pattern;

  public Condition(String label, Operator operator, String value) {
    this.label = Objects.requireNonNull(label);
    this.operator = operator;
    this.value = Objects.requireNonNull(value);
    this.pattern = operator.symbol.endsWith("~") ? compile(value) : null;
  }

  private static Pattern compile(String regex) {
    try {
      return Pattern.compile(
          regex.contains("[:") ? PosixClasses.toJava(regex) : regex, Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          Quoting.quote(regex)
              + " is not a regular expression ("
              + e.getDescription()
              + "). Write .* for any text, and a backslash before a sign meant literally.",
          e);
    }
  }

  public String label() {
    return label;
  }

  public String value() {
    return value;
  }

  /**
   * Runs {@code checkpoint} for each character that a pattern looks at, so that it can stop one.
   */
  public Selection narrow(Selection series, Runnable checkpoint) {
    return operator == Operator.IS
        ? series.where(label, value)
        : series.where(label, actual -> holdsFor(new WatchedText(actual, checkpoint)));
  }

  @Override
  public boolean test(String actual) {
    return holdsFor(actual);
  }

  private boolean holdsFor(CharSequence actual) {
    boolean found = pattern == null ? value.equals(actual.toString()) : matches(pattern, actual);
    return found == (operator == Operator.IS || operator == Operator.MATCHES);
  }

  private boolean matches(Pattern regex, CharSequence actual) {
    try {
      return regex.matcher(actual).matches();
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException(
          Quoting.quote(value)
              + " repeats a group too often for a value of "
              + actual.length()
              + " characters. Write [ab]* for (a|b)*.",
          e);
    }
  }

  /** A matcher cannot be stopped from outside, but its text can throw. */
  private record WatchedText(String text, Runnable checkpoint) implements CharSequence {
    @Override
    public int length() {
      return text.length();
    }

    @Override
    public char charAt(int index) {
      checkpoint.run();
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  @Override
  public String toString() {
    return SelectorParser.spell(label) + operator.symbol + Quoting.quote(value);
  }
}
