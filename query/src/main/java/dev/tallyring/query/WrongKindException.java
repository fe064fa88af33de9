package dev.tallyring.query;

/**
 * A question that the metric's kind cannot answer, such as the {@code rate} of a gauge. The message
 * says what would work.
 */
public final class WrongKindException extends RuntimeException {
  private static final long serialVersionUID = 1;

  WrongKindException(String message) {
    super(message);
  }
}
