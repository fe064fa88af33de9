package dev.tallyring.cli.args;

import java.util.List;

/**
 * The declaration of an argument or a flag.
 *
 * @param names a flag's names, the longest last; none for an argument
 * @param label what the help calls its value
 * @param choices the values that completion offers
 */
public record Parameter(
    List<String> names, String label, Arity arity, String description, List<String> choices) {

  /** How many values it takes. A flag takes one each time that it is given. */
  public enum Arity {
    NONE,
    ONE,
    AT_MOST_ONE,
    MANY
  }

  public boolean isFlag() {
    return !names.isEmpty();
  }

  /** What errors call it. */
  public String name() {
    return isFlag() ? names.get(names.size() - 1) : label;
  }

  /** What the help lists it as. */
  public String term() {
    return isFlag() ? (String.join(", ", names) + " " + label).strip() : label;
  }
}
