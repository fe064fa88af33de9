package dev.tallyring.formats.ingest;

/**
 * An input cannot be imported. The message gives the cause and the remedy, after {@code FILE:LINE:}
 * or {@code FILE:}. It may quote the input, with control characters escaped.
 */
public final class BadDataException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A fault of a whole file. */
  public BadDataException(String file, String problem) {
    super(file + ": " + problem);
  }

  /** A fault of one line, counted from 1. */
  public BadDataException(String file, long line, String problem) {
    super(file + ":" + line + ": " + problem);
  }
}
