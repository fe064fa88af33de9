package dev.tallyring.cli.terminal;

import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.time.InstantSource;

/**
 * All that a command knows of the process around it, so that a test can stand in for that.
 *
 * @param in standard input
 * @param out for results
 * @param err for progress, notes and errors
 * @param clock says what "now" is
 * @param terminal where the two outputs lead
 */
public record Shell(
    InputStream in, Output out, Output err, InstantSource clock, Terminal terminal) {
  public static Shell system() {
    return new Shell(
        System.in,
        new Output(new FileOutputStream(FileDescriptor.out)),
        new Output(new FileOutputStream(FileDescriptor.err)),
        InstantSource.system(),
        new SystemTerminal());
  }

  /** Shows a line on standard error at once. It may quote users' text. */
  public void note(String sentence) {
    status(Text.printable(sentence) + "\n");
  }

  /** Shows text on standard error at once, as it is. */
  public void status(String text) {
    try {
      err.print(text);
      err.flush();
    } catch (Output.WriteException e) {
      // There is nowhere left to say so, and a lost note must not fail the command.
    }
  }

  /** Adds a line to the results. It may quote users' text. */
  public void say(String sentence) {
    out.line(Text.printable(sentence));
  }
}
