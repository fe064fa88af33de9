package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The questions that both the command line and the JSON API answer. */
public enum InquiryType {
  QUERY,
  PEAKS,
  RUNS,
  EXPLAIN,
  INFO;

  /** The type of this name, such as {@code peaks}. */
  public static Optional<InquiryType> named(String name) {
    return Arrays.stream(values()).filter(type -> type.toString().equals(name)).findFirst();
  }

  /** The options that it takes, in the order of its help. */
  public List<Option<?>> options() {
    return switch (this) {
      case QUERY -> QueryInquiry.OPTIONS;
      case PEAKS -> PeaksInquiry.OPTIONS;
      case RUNS -> RunsInquiry.OPTIONS;
      case EXPLAIN -> ExplainInquiry.OPTIONS;
      case INFO -> InfoInquiry.OPTIONS;
    };
  }

  /**
   * Reads a question. It needs no store.
   *
   * @throws OptionException if the options make no sense
   */
  public Inquiry parse(Options given) {
    given.check(toString(), options());
    return switch (this) {
      case QUERY -> new QueryInquiry(given);
      case PEAKS -> new PeaksInquiry(given);
      case RUNS -> new RunsInquiry(given);
      case EXPLAIN -> new ExplainInquiry(given);
      case INFO -> new InfoInquiry(given);
    };
  }

  /** The command that asks the same as options that {@link #parse} accepts, for a POSIX shell. */
  public String commandLine(String store, Options given) {
    List<String> words = new ArrayList<>(List.of("tallyring", toString(), Text.shellWord(store)));
    words.addAll(given.words(options()));
    return String.join(" ", words);
  }

  /** The name of its command. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
