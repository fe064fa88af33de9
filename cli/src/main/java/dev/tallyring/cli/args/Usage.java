package dev.tallyring.cli.args;

import dev.tallyring.cli.args.Parameter.Arity;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.formats.internal.question.Options;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Declares a command's arguments, gives them their values and writes the help. */
public final class Usage {
  private static final int HELP_COLUMNS = 80;

  private final String name;
  private final String summary;
  private final String details;
  private final String examples;
  private final List<Arg<?>> args = new ArrayList<>();
  private final Map<String, Arg<String>> shared = new HashMap<>();

  /** The details and examples are shown as they are, so their lines must fit a terminal. */
  public Usage(String name, String summary, String details, String examples) {
    this.summary = summary;
    this.details = details;
    this.examples = examples;
    this.name = name;
  }

  /** The first argument of nearly every command. */
  public Arg<Path> store() {
    return required("STORE", Usage::storePath, "The store's directory.");
  }

  public <T> Arg<T> required(String label, Function<String, T> parser, String description) {
    return add("", label, Arity.ONE, parser, description);
  }

  public <T> Arg<T> optional(String label, Function<String, T> parser, String description) {
    return add("", label, Arity.AT_MOST_ONE, parser, description);
  }

  /** One or more last arguments. */
  public Arg<String> rest(String label, String description) {
    return add("", label, Arity.MANY, Function.identity(), description);
  }

  /** A flag without a value. */
  public Arg<String> flag(String name, String description) {
    return add(name, "", Arity.NONE, Function.identity(), description);
  }

  /** A flag with a value. {@code names} may be a short and a long one, with a space between. */
  public <T> Arg<T> value(
      String names, String label, Function<String, T> parser, String description) {
    return add(names, label, Arity.ONE, parser, description);
  }

  public Arg<String> text(String name, String label, String description) {
    return value(name, label, Function.identity(), description);
  }

  /** A flag with a value that may be given many times. */
  public Arg<String> repeated(String name, String label, String description) {
    return add(name, label, Arity.MANY, Function.identity(), description);
  }

  /** A flag whose value is the name of a constant, in any letter case. */
  public <E extends Enum<E>> Arg<E> choice(
      String name, String label, E[] choices, String description) {
    return add(Option.choice(name.substring(2), label, choices, description));
  }

  /** Declares an option of the library as a flag or an argument of this command. */
  public <T> Arg<T> add(Option<T> option) {
    return add(parameter(option), option.parser());
  }

  /** Declares options that the library reads itself, from {@link #options}. */
  public void declare(List<Option<?>> options) {
    for (Option<?> option : options) {
      shared.put(option.name(), add(parameter(option), Function.identity()));
    }
  }

  /** What was given for the {@linkplain #declare declared} options. */
  public Options options(InstantSource clock) {
    Map<String, List<String>> texts = new HashMap<>();
    shared.forEach((name, arg) -> texts.put(name, arg.all()));
    return Options.ofFlags(texts, clock.instant());
  }

  private static Parameter parameter(Option<?> option) {
    Arity arity =
        switch (option.form()) {
          case ARGUMENT, VALUE -> Arity.ONE;
          case OPTIONAL_ARGUMENT -> Arity.AT_MOST_ONE;
          case SWITCH -> Arity.NONE;
          case REPEATED -> Arity.MANY;
        };
    List<String> names = option.isArgument() ? List.of() : List.of("--" + option.name());
    return new Parameter(names, option.label(), arity, option.help(), option.choices());
  }

  /** Gives each {@link Arg} its values, and returns false if help was asked for instead. */
  public boolean parse(List<String> words) {
    Optional<Map<String, List<String>>> given =
        PlainParser.parse(parameters(), words).or(() -> Picocli.parse(this, words));
    given.ifPresent(texts -> args.forEach(arg -> arg.parse(texts)));
    return given.isPresent();
  }

  public String name() {
    return name;
  }

  public String summary() {
    return summary;
  }

  public String synopsis() {
    StringBuilder synopsis = new StringBuilder("tallyring ").append(name);
    for (Parameter parameter : parameters()) {
      if (!parameter.isFlag()) {
        synopsis
            .append(' ')
            .append(
                switch (parameter.arity()) {
                  case AT_MOST_ONE -> "[" + parameter.label() + "]";
                  case MANY -> parameter.label() + "...";
                  default -> parameter.label();
                });
      }
    }
    return synopsis.toString();
  }

  /** In the order of their declaration. */
  public List<Parameter> parameters() {
    return args.stream().map(Arg::parameter).toList();
  }

  public String help() {
    Map<String, String> terms = new LinkedHashMap<>();
    parameters().stream()
        .sorted(Comparator.comparing(Parameter::isFlag))
        .forEachOrdered(parameter -> terms.put(parameter.term(), parameter.description()));
    boolean hasFlags = parameters().stream().anyMatch(Parameter::isFlag);
    return (summary + ".\n\n")
        + ("Usage: " + synopsis() + (hasFlags ? " [FLAG...]" : "") + "\n\n")
        + (details + "\n" + glossary(terms))
        + ("\nExamples:\n" + examples.indent(2));
  }

  /** Two columns. Unlike picocli's, these break only at spaces, so never inside a selector. */
  private static String glossary(Map<String, String> terms) {
    int indent = 4 + terms.keySet().stream().mapToInt(String::length).max().orElse(0);
    StringBuilder text = new StringBuilder();
    terms.forEach(
        (term, description) -> {
          String margin = "  " + term;
          for (String line : Text.wrap(description, HELP_COLUMNS - indent)) {
            text.append(margin).append(Text.padding(margin, indent)).append(line).append('\n');
            margin = "";
          }
        });
    return text.toString();
  }

  public static Path path(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("The path is empty. Write . for this directory.");
    }
    return Path.of(text);
  }

  /** Newcomers put their log where the store belongs. */
  public static Path storePath(String text) {
    Path path = path(text);
    if (Files.isRegularFile(path)) {
      throw new CommandException(
          (text + " is a file, and a store is a directory. To read the file into a store,")
              + (" name the store first: tallyring import metrics " + text));
    }
    return path;
  }

  /** A parser of whole numbers in a range. */
  public static Function<String, Integer> number(int least, int most) {
    return Option.wholeNumber(least, most);
  }

  private <T> Arg<T> add(
      String names, String label, Arity arity, Function<String, T> parser, String description) {
    List<String> flagNames = names.isEmpty() ? List.of() : List.of(names.split(" ", -1));
    return add(new Parameter(flagNames, label, arity, description, List.of()), parser);
  }

  private <T> Arg<T> add(Parameter parameter, Function<String, T> parser) {
    Arg<T> arg = new Arg<>(parameter, parser);
    args.add(arg);
    return arg;
  }
}
