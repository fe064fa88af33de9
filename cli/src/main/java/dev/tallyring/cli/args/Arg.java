package dev.tallyring.cli.args;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** An argument or a flag of a command, and after {@link Usage#parse} what it was given. */
public final class Arg<T> {
  private final Parameter parameter;
  private final Function<String, T> parser;
  private final List<T> values = new ArrayList<>();

  /** The parser refuses a text with an {@link IllegalArgumentException} for the user. */
  public Arg(Parameter parameter, Function<String, T> parser) {
    this.parameter = parameter;
    this.parser = parser;
  }

  public Parameter parameter() {
    return parameter;
  }

  public void parse(Map<String, List<String>> textsByName) {
    for (String text : textsByName.getOrDefault(parameter.name(), List.of())) {
      values.add(blame(() -> parser.apply(text)));
    }
  }

  /** Runs a step that may refuse this argument's value, and names the argument if it does. */
  public <R> R blame(Supplier<R> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new UsageException(parameter.name() + ": " + e.getMessage());
    }
  }

  public boolean isGiven() {
    return !values.isEmpty();
  }

  /** The value of an argument that is required, or known to be given. */
  public T get() {
    return values.get(0);
  }

  public T or(T fallback) {
    return isGiven() ? get() : fallback;
  }

  public Optional<T> optional() {
    return isGiven() ? Optional.of(get()) : Optional.empty();
  }

  public List<T> all() {
    return values;
  }

  /** Refuses this argument together with another. */
  public void excludes(Arg<?> other) {
    if (isGiven() && other.isGiven()) {
      throw new UsageException(
          parameter.name()
              + " and "
              + other.parameter.name()
              + " do not go together. Leave one out.");
    }
  }
}
