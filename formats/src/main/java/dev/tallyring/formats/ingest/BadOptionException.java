package dev.tallyring.formats.ingest;

/** An import's options are wrong whatever the files hold. The message names the flag. */
public final class BadOptionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Wrong usage, as {@code message} explains. */
  public BadOptionException(String message) {
    super(message);
  }
}
