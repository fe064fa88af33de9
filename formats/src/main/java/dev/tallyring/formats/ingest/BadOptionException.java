package dev.tallyring.formats.ingest;

/** An import's options make no sense, by themselves or for a file's format. */
public final class BadOptionException extends ImportException {
  private static final long serialVersionUID = 1;

  /** Wrong usage, as the template of an {@link ImportMessage} explains it. */
  public BadOptionException(String template) {
    super(new ImportMessage(template));
  }
}
