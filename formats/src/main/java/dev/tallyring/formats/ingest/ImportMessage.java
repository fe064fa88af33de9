package dev.tallyring.formats.ingest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sentence or two for the user, safe to print. It may name options, which Java spells {@code
 * timeFormat(dmy)} and a command line {@code --time-format dmy}. Immutable.
 */
public final class ImportMessage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern MARK = Pattern.compile("``|`([a-zA-Z]+) ?((?:[^`]++|``)*+)`");

  /** The text with its marks. */
  private final String template;

  /** How a front end spells options. */
  @FunctionalInterface
  public interface OptionSpelling {
    /** An option, with the argument that would help or an empty string. */
    String of(ImportOption option, String argument);
  }

  /**
   * A message from a text that has each option between backticks, by its {@link
   * ImportOption#methodName} and with any argument after a space. Two backticks stand for one.
   */
  public ImportMessage(String template) {
    this.template = template;
  }

  /** The options that the message names, in order. In an error, they are those that would help. */
  public List<ImportOption> options() {
    List<ImportOption> options = new ArrayList<>();
    for (Matcher mark = MARK.matcher(template); mark.find(); ) {
      named(mark).filter(option -> !options.contains(option)).ifPresent(options::add);
    }
    return List.copyOf(options);
  }

  /** The message with its options in some spelling. */
  public String spell(OptionSpelling spelling) {
    StringBuilder text = new StringBuilder();
    int at = 0;
    for (Matcher mark = MARK.matcher(template); mark.find(); at = mark.end()) {
      Optional<ImportOption> option = named(mark);
      String spelled = option.isPresent() ? spelling.of(option.get(), mark.group(2)) : mark.group();
      text.append(template, at, mark.start()).append(spelled.replace("``", "`"));
    }
    return text.append(template, at, template.length()).toString();
  }

  private static Optional<ImportOption> named(Matcher mark) {
    for (ImportOption option : ImportOption.values()) {
      if (option.methodName().equals(mark.group(1))) {
        return Optional.of(option);
      }
    }
    return Optional.empty();
  }

  /** The message with its options as calls of an {@link Importer}. */
  @Override
  public String toString() {
    return spell((option, argument) -> option.methodName() + "(" + argument + ")");
  }
}
