package dev.tallyring.query;

/** A question was given up before its answer was complete. The store is unharmed. */
public final class QueryStoppedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What stopped a question. Later releases may add reasons. */
  public enum Reason {
    /** It ran past its {@link Query#timeout}. */
    TIMEOUT,
    /** Its thread was interrupted, and still is. */
    INTERRUPT,
    /** It has more than {@link Query#maxRows}. */
    TOO_MANY_ROWS
  }

  private final Reason reason;

  /** For code that builds questions of its own from these. */
  public QueryStoppedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** What stopped it. */
  public Reason reason() {
    return reason;
  }
}
