package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreException;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The tagged parts of a file: each a tag, a length and a body, so that a later Tallyring can add
 * one without a new format. A reader skips a section with an even tag that it does not know, and
 * refuses the file for one with an odd tag.
 */
public final class Sections {
  private Sections() {}

  public static void write(ByteWriter out, int tag, Consumer<ByteWriter> body) {
    ByteWriter bytes = new ByteWriter();
    body.accept(bytes);
    out.putVarint(tag).putVarint(bytes.size()).put(bytes.array(), bytes.size());
  }

  /** Reads sections to the end of {@code in}, each with the parser for its tag. */
  public static void read(ByteReader in, Map<Integer, Consumer<ByteReader>> parsers) {
    while (in.hasMore()) {
      int tag = (int) in.getAtMost(Integer.MAX_VALUE);
      int length = in.getCount();
      long end = in.offset() + length;
      Consumer<ByteReader> parser = parsers.get(tag);
      if (parser != null) {
        parser.accept(in);
      } else if (tag % 2 == 1) {
        throw new StoreException(
            in.damage("").file()
                + " has a section that this Tallyring cannot read (tag "
                + tag
                + "). Nothing was changed. Use a newer Tallyring.");
      } else {
        in.skip(length);
      }
      if (in.offset() != end) {
        throw in.damage("a section is not as long as it says");
      }
    }
  }
}
