package dev.tallyring.cli.args;

/** The arguments make no sense. The message gives the cause and the remedy. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }
}
