package dev.tallyring.cli.terminal;

/** A command could not do what it was rightly asked. The message gives the cause and the remedy. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CommandException(String message) {
    super(message);
  }
}
