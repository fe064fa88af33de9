package dev.tallyring.store;

/**
 * A metric has as many series as it may have. A bulk load throws this; live recording only reports
 * it to the error handler. The message names the label with the most values.
 */
public final class SeriesLimitException extends StoreException {
  private static final long serialVersionUID = 1;

  /** The limit was reached, as {@code message} explains. */
  public SeriesLimitException(String message) {
    super(message);
  }
}
