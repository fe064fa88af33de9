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
      return Pattern.compile(regex, Pattern.DOTALL);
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

  public Selection narrow(Selection series) {
    return operator == Operator.IS ? series.where(label, value) : series.where(label, this);
  }

  @Override
  public boolean test(String actual) {
    boolean found = pattern == null ? value.equals(actual) : pattern.matcher(actual).matches();
    return found == (operator == Operator.IS || operator == Operator.MATCHES);
  }

  @Override
  public String toString() {
    return SelectorParser.spell(label) + operator.symbol + Quoting.quote(value);
  }
}
