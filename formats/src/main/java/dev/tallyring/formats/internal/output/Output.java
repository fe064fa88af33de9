package dev.tallyring.formats.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/**
 * Buffered UTF-8 text. Unlike a {@code PrintStream} it throws when writing fails, so a command
 * stops at a closed pipe and a full disk is not taken for success. For one thread at a time.
 */
public final class Output {
  private static final int BUFFER_CHARS = 1 << 15;

  private final OutputStream stream;
  private final StringBuilder buffer = new StringBuilder();

  /** Writes to {@code stream}, which the caller closes. */
  public Output(OutputStream stream) {
    this.stream = stream;
  }

  /** Adds text as it is. Pass users' text through {@link Text} first. */
  public void print(CharSequence text) {
    buffer.append(text);
    if (buffer.length() >= BUFFER_CHARS) {
      flush();
    }
  }

  /** Adds text and a line feed, which ends lines on every system. */
  public void line(CharSequence text) {
    buffer.append(text);
    print("\n");
  }

  /** Hands over what has been added so far. */
  public void flush() {
    byte[] bytes = buffer.toString().getBytes(UTF_8);
    buffer.setLength(0);
    try {
      stream.write(bytes);
      stream.flush();
    } catch (IOException e) {
      throw new WriteException(e);
    }
  }

  /** The stream, for a caller that writes bytes itself. What was added so far is flushed. */
  public OutputStream stream() {
    flush();
    return stream;
  }

  /** The text could not be written. */
  public static final class WriteException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public WriteException(IOException cause) {
      super(cause.getMessage(), cause);
    }

    /** Whether the reader has left, as {@code head} does. Java gives only the system's words. */
    public boolean isClosedPipe() {
      return String.valueOf(getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
    }
  }
}
