package dev.tallyring.web.internal.api;

/** A request gets no answer, but an HTTP status and a sentence with the cause. */
public final class RequestException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  public RequestException(int status, String sentence) {
    super(sentence, null, false, false);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
