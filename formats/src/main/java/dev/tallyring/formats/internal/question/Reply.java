package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/**
 * Where an answer goes.
 *
 * @param out takes the rows
 * @param notes takes sentences for people that are no part of the rows; they may quote users' text
 * @param lineWidth how many characters a table's line may have; asked only for a table
 */
public record Reply(Output out, Consumer<String> notes, IntSupplier lineWidth) {
  /** A reply that no terminal shows. */
  public static Reply to(Output out, Consumer<String> notes) {
    return new Reply(out, notes, () -> Format.UNSEEN_LINE_WIDTH);
  }

  void note(String sentence) {
    notes.accept(sentence);
  }

  /** Adds a line of prose to a table. It may quote users' text. */
  void say(String sentence) {
    out.line(Text.printable(sentence));
  }

  /** As {@link #say}, on as many lines as it needs. */
  void sayWrapped(String sentence) {
    Text.wrap(Text.printable(sentence), lineWidth.getAsInt()).forEach(out::line);
  }
}
