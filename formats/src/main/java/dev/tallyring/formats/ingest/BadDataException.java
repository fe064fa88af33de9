package dev.tallyring.formats.ingest;

/** An input cannot be imported. The message starts with {@code FILE:LINE:} or {@code FILE:}. */
public final class BadDataException extends ImportException {
  private static final long serialVersionUID = 1;

  /** A fault, as the template of an {@link ImportMessage} explains it. */
  public BadDataException(String template) {
    super(new ImportMessage(template));
  }
}
