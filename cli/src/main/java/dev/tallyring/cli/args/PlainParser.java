package dev.tallyring.cli.args;

import dev.tallyring.cli.args.Parameter.Arity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a correct command line in the usual spelling, as {@link Picocli} would. Loading picocli
 * takes longer than most queries do, since class-data sharing cannot hold its Java 5 bytecode.
 */
public final class PlainParser {
  private PlainParser() {}

  /** The texts given, by each parameter's name; empty for anything unusual or wrong. */
  public static Optional<Map<String, List<String>>> parse(
      List<Parameter> parameters, List<String> words) {
    Map<String, Parameter> flags = new HashMap<>();
    List<Parameter> awaited = new ArrayList<>();
    Map<String, List<String>> given = new HashMap<>();
    for (Parameter parameter : parameters) {
      given.put(parameter.name(), new ArrayList<>());
      parameter.names().forEach(name -> flags.put(name, parameter));
      if (!parameter.isFlag()) {
        awaited.add(parameter);
      }
    }
    for (int i = 0; i < words.size(); i++) {
      Parameter parameter = flags.get(words.get(i));
      if (parameter == null && !awaited.isEmpty()) {
        parameter = awaited.get(0).arity() == Arity.MANY ? awaited.get(0) : awaited.remove(0);
      } else if (parameter == null || (parameter.arity() != Arity.NONE && ++i == words.size())) {
        return Optional.empty();
      }
      String text = parameter.arity() == Arity.NONE ? "true" : words.get(i);
      List<String> texts = given.getOrDefault(parameter.name(), List.of());
      if (looksLikeFlag(text) || (!texts.isEmpty() && parameter.arity() != Arity.MANY)) {
        return Optional.empty();
      }
      texts.add(text);
    }
    for (Parameter argument : awaited) {
      if (argument.arity() != Arity.AT_MOST_ONE && List.of().equals(given.get(argument.name()))) {
        return Optional.empty();
      }
    }
    return Optional.of(given);
  }

  private static boolean looksLikeFlag(String word) {
    return word.startsWith("-") && word.length() > 1;
  }
}
