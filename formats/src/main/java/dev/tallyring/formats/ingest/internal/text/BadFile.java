package dev.tallyring.formats.ingest.internal.text;

/** A file cannot be read, and skipping lines would not help. Whoever catches this names it. */
public final class BadFile extends RuntimeException {
  private static final long serialVersionUID = 1;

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

  /** Whether no other dialect should be tried. */
  public boolean isFinal() {
    return isFinal;
  }

  /** The line that shows the fault, or 0. */
  public long line() {
    return line;
  }
}
