package dev.tallyring.formats.ingest.internal.text;

/** One record cannot be read. Whoever catches this knows the file and the line. */
public final class BadLine extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes no stack trace, since a file may have millions of bad lines to skip. */
  public BadLine(String problem) {
    super(problem, null, false, false);
  }
}
