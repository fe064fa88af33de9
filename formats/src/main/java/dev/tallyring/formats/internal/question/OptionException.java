package dev.tallyring.formats.internal.question;

/**
 * A question's options make no sense. The message gives the cause and the remedy, and spells each
 * option as the asker does.
 */
public final class OptionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  OptionException(String message) {
    super(message);
  }
}
