package dev.tallyring.formats.internal.sample;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Gives names that a format forbids a spelling that it allows, and never merges two of them. */
public final class Renamer {
  private final String what;
  private final UnaryOperator<String> legalize;
  private final Predicate<String> exists;
  private final Consumer<String> notes;
  private final Map<String, String> renamed = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /**
   * @param what the sort of name, for notes
   * @param legalize returns an allowed name as it is
   * @param exists whether the store has a name, which therefore keeps its spelling
   */
  public Renamer(
      String what,
      UnaryOperator<String> legalize,
      Predicate<String> exists,
      Consumer<String> notes) {
    this.what = what;
    this.legalize = legalize;
    this.exists = exists;
    this.notes = notes;
  }

  public String rename(String name) {
    String legal = legalize.apply(name);
    return legal.equals(name) ? name : renamed.computeIfAbsent(name, unused -> choose(name, legal));
  }

  /** The first of {@code wanted}, {@code wanted_2}, {@code wanted_3} and so on that is free. */
  public static String firstFree(String wanted, Predicate<String> isTaken) {
    String name = wanted;
    for (int number = 2; isTaken.test(name); number++) {
      name = wanted + "_" + number;
    }
    return name;
  }

  public static String clash(String what, String name, String wanted, String chosen) {
    return "The "
        + what
        + " \""
        + name
        + "\" is written as "
        + chosen
        + ", because "
        + wanted
        + " is taken.";
  }

  private String choose(String name, String legal) {
    String chosen = firstFree(legal, exists.or(taken::contains));
    taken.add(chosen);
    if (!chosen.equals(legal)) {
      notes.accept(clash(what, name, legal, chosen));
    }
    return chosen;
  }
}
