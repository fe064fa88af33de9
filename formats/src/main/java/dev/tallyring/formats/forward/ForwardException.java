package dev.tallyring.formats.forward;

import org.jspecify.annotations.Nullable;

/** Forwarding is held up, or samples were refused. The message gives the remedy, and no secret. */
public final class ForwardException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean needsAction;

  ForwardException(String message, boolean needsAction, @Nullable Throwable cause) {
    super(message, cause);
    this.needsAction = needsAction;
  }

  /**
   * Whether nothing will be sent until someone mends something, such as the URL, a secret or the
   * state file. It is false for an outage, and for refused samples.
   */
  public boolean needsAction() {
    return needsAction;
  }
}
