package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * The texts given for a question's options, by name, and the moment of asking. Immutable. Reading a
 * malformed text throws {@link OptionException}.
 */
public final class Options {
  private static final Duration NO_TIMEOUT = Duration.ofNanos(Long.MAX_VALUE);

  private final Map<String, List<String>> texts;
  private final Instant now;
  private final boolean flags;
  private final Duration timeout;

  private Options(Map<String, List<String>> texts, Instant now, boolean flags, Duration timeout) {
    this.texts = Map.copyOf(texts);
    this.now = now;
    this.flags = flags;
    this.timeout = timeout;
  }

  /** From a command line: messages say {@code --step}, and the default format is a table. */
  public static Options ofFlags(Map<String, List<String>> texts, Instant now) {
    return new Options(texts, now, true, NO_TIMEOUT);
  }

  /** From a URL: messages say {@code step}, and the default format is JSON. */
  public static Options ofParameters(Map<String, List<String>> texts, Instant now) {
    return new Options(texts, now, false, NO_TIMEOUT);
  }

  /** Refuses an option that is not declared, one that is missing, and one given too often. */
  public void check(String question, List<Option<?>> declared) {
    Set<String> unknown = new TreeSet<>(texts.keySet());
    for (Option<?> option : declared) {
      unknown.remove(option.name());
      int count = textsOf(option).size();
      if (count == 0 && option.form() == Option.Form.ARGUMENT) {
        throw new OptionException(spell(option) + " is missing.");
      } else if (count > 1 && option.form() != Option.Form.REPEATED) {
        throw new OptionException(spell(option) + " is given twice. Give it once.");
      }
    }
    if (!unknown.isEmpty()) {
      List<String> known = declared.stream().map(this::spell).toList();
      throw new OptionException(
          (question + " has no option \"" + unknown.iterator().next() + "\".")
              + (" It has " + String.join(", ", known) + "."));
    }
  }

  /** The same, with a limit on each reading of the store that the asker cannot raise. */
  public Options withTimeout(Duration limit) {
    return new Options(texts, now, flags, limit);
  }

  /** The limit of {@link #withTimeout}; without one, centuries. */
  public Duration timeout() {
    return timeout;
  }

  /** The moment of asking. */
  public Instant now() {
    return now;
  }

  Format defaultFormat() {
    return flags ? Format.TABLE : Format.JSON;
  }

  boolean has(Option<?> option) {
    return !textsOf(option).isEmpty();
  }

  public boolean isOn(Option<Boolean> option) {
    return get(option).orElse(false);
  }

  public <T> Optional<T> get(Option<T> option) {
    return has(option) ? Optional.of(all(option).get(0)) : Optional.empty();
  }

  public <T> List<T> all(Option<T> option) {
    List<T> values = new ArrayList<>();
    for (String text : textsOf(option)) {
      values.add(blame(option, () -> option.parser().apply(text)));
    }
    return values;
  }

  /** Runs a step that may refuse an option's value, and names the option if it does. */
  <R> R blame(Option<?> option, Supplier<R> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new OptionException(spell(option) + ": " + e.getMessage());
    }
  }

  /** Refuses two options together. */
  void exclude(Option<?> one, Option<?> other) {
    if (has(one) && has(other)) {
      throw new OptionException(
          spell(one) + " and " + spell(other) + " do not go together. Leave one out.");
    }
  }

  /** Refuses an option without another. */
  void require(Option<?> given, Option<?> needed) {
    if (has(given) && !has(needed)) {
      throw new OptionException(
          spell(given) + " needs " + (spell(needed) + " " + needed.label()).strip() + ".");
    }
  }

  /** An option's name as the asker writes it. */
  String spell(Option<?> option) {
    if (!flags) {
      return option.name();
    }
    return option.isArgument() ? option.label() : "--" + option.name();
  }

  /** The words of a command line that gives the same options, quoted for a POSIX shell. */
  List<String> words(List<Option<?>> declared) {
    List<String> arguments = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Option<?> option : declared) {
      for (String text : textsOf(option)) {
        if (option.isArgument()) {
          // A selector may start with a space, and then passes for no flag.
          arguments.add(Text.shellWord(text.startsWith("-") ? " " + text : text));
        } else if (option.form() != Option.Form.SWITCH) {
          words.add(
              "--" + option.name() + (text.startsWith("-") ? "=" : " ") + Text.shellWord(text));
        } else if (Boolean.TRUE.equals(option.parser().apply(text))) {
          words.add("--" + option.name());
        }
      }
    }
    words.addAll(0, arguments);
    return words;
  }

  private List<String> textsOf(Option<?> option) {
    return texts.getOrDefault(option.name(), List.of());
  }
}
