package dev.tallyring.formats.ingest.internal.text;

/** A file cannot be read, and skipping lines would not help. Whoever catches this names it. */
public final class BadFile extends RuntimeException {
  private static final long serialVersionUID = 1;

  private static final String HEADER_CHANGE =
      "The header changes far into the stream. Save it as a file, and import that.";

  private final long line;
  private final boolean isFinal;

  /** A fault of the whole file. */
  public BadFile(String problem) {
    this(0, problem);
  }

  /** A fault that shows in one line, counted from 1. */
  public BadFile(long line, String problem) {
    this(line, problem, false);
  }

  private BadFile(long line, String problem, boolean isFinal) {
    super(problem);
    this.line = line;
    this.isFinal = isFinal;
  }

  /** The file can be read in more than one way, so trying another dialect would be a guess. */
  public static BadFile ambiguity(String problem) {
    return new BadFile(0, problem, true);
  }

  /** A table's header changes where nothing expected it to. */
  public static BadFile headerChange() {
    return new BadFile(0, HEADER_CHANGE, true);
  }

  /** Whether a search for all headers would get past this fault. */
  public boolean isHeaderChange() {
    return HEADER_CHANGE.equals(getMessage());
  }

  /** Whether no other dialect should be tried. */
  public boolean isFinal() {
    return isFinal;
  }

  /** The line that shows the fault, or 0. */
  public long line() {
    return line;
  }
}
