package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Declares one option of a question: a flag on the command line, and a parameter in the JSON API.
 *
 * @param name without dashes, such as {@code step}
 * @param label what the help calls its value
 * @param parser refuses a text with an {@link IllegalArgumentException} for the user
 * @param help for the command line
 * @param choices the values that completion offers
 */
public record Option<T>(
    String name,
    Form form,
    String label,
    Function<String, T> parser,
    String help,
    List<String> choices) {

  /** How an option is given. */
  public enum Form {
    /** Exactly once. The command line takes it by its position. */
    ARGUMENT,
    /** At most once. The command line takes it by its position. */
    OPTIONAL_ARGUMENT,
    /** On or off. */
    SWITCH,
    /** At most once. */
    VALUE,
    /** Any number of times. */
    REPEATED
  }

  /** Whether the command line takes it by its position. */
  public boolean isArgument() {
    return form == Form.ARGUMENT || form == Form.OPTIONAL_ARGUMENT;
  }

  /** The selector that a question is about, with more help after the usual. */
  public static Option<Selector> selector(Form form, String moreHelp) {
    String help = (Topic.SELECTOR_HELP + " " + moreHelp).strip();
    return new Option<>("selector", form, "SELECTOR", Selector::parse, help, List.of());
  }

  public static <T> Option<T> value(
      String name, String label, Function<String, T> parser, String help) {
    return new Option<>(name, Form.VALUE, label, parser, help, List.of());
  }

  public static <T> Option<T> repeated(
      String name, String label, Function<String, T> parser, String help) {
    return new Option<>(name, Form.REPEATED, label, parser, help, List.of());
  }

  public static Option<Boolean> toggle(String name, String help) {
    return new Option<>(name, Form.SWITCH, "", Option::isOn, help, List.of());
  }

  /** An option whose value is the name of a constant, in any letter case. */
  public static <E extends Enum<E>> Option<E> choice(
      String name, String label, E[] choices, String help) {
    List<String> names = new ArrayList<>();
    for (E choice : choices) {
      names.add(choice.name().toLowerCase(Locale.ROOT));
    }
    Function<String, E> parser =
        text -> {
          int index = names.indexOf(text.toLowerCase(Locale.ROOT));
          if (index < 0) {
            throw new IllegalArgumentException(
                "\"" + text + "\" is not known here. Use " + String.join(", ", names) + ".");
          }
          return choices[index];
        };
    return new Option<>(name, Form.VALUE, label, parser, help, names);
  }

  /** A parser of whole numbers in a range. */
  public static Function<String, Integer> wholeNumber(int least, int most) {
    return text -> {
      long number = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
      if (number < least || number > most) {
        String limit = most == Integer.MAX_VALUE && number < least ? " up." : " to " + most + ".";
        throw new IllegalArgumentException(
            "\"" + text + "\" will not do. Give a whole number from " + least + limit);
      }
      return (int) number;
    };
  }

  /** Reads a finite decimal number. */
  static double decimal(String text) {
    if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
        || Double.isInfinite(Double.parseDouble(text))) {
      throw new IllegalArgumentException("\"" + text + "\" is not a number. Write 1000 or -0.5.");
    }
    return Double.parseDouble(text);
  }

  private static boolean isOn(String text) {
    return switch (text) {
      case "", "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new IllegalArgumentException("\"" + text + "\" is not true or false.");
    };
  }
}
