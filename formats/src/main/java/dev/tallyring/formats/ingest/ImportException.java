package dev.tallyring.formats.ingest;

/** An import has failed, and stored nothing. */
public abstract sealed class ImportException extends RuntimeException
    permits BadDataException, BadOptionException {
  private static final long serialVersionUID = 1;

  /** The cause and the remedy. */
  private final ImportMessage explanation;

  ImportException(ImportMessage explanation) {
    super(explanation.toString());
    this.explanation = explanation;
  }

  /** The cause and the remedy, with the options that would help. */
  public ImportMessage explanation() {
    return explanation;
  }
}
