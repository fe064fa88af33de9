package dev.tallyring.formats.ingest.internal.layer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.json.JsonDialect;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lines that a container's runtime writes around those of a program.
 *
 * @param outer reads a whole line, with the program's text as the field {@link #MESSAGE}
 * @param pieces how a long line that was split is marked
 */
public record Wrapper(String name, FieldDialect outer, Wrapper.Pieces pieces) {
  static final Field MESSAGE = Field.keyed("log");
  static final Field STREAM = Field.keyed("stream");
  static final Field TIME = Field.keyed("time");

  /** The mark of a line that goes on in the next of its stream. */
  public enum Pieces {
    /** There is none. */
    NEVER,
    /** Its text lacks the line feed. */
    NO_LINE_FEED,
    /** Its tag starts with P. */
    TAG
  }

  /** The wrapper of most lines in a sample, if they have one. */
  public static @Nullable Wrapper around(Chunk sample) {
    for (LinePrefix prefix : LinePrefix.values()) {
      if (prefix.fits(sample)) {
        return new Wrapper(
            prefix.describe(), prefix, prefix == LinePrefix.CRI ? Pieces.TAG : Pieces.NEVER);
      }
    }
    byte[] key = "\"log\"".getBytes(US_ASCII);
    if (!Ascii.contains(sample.bytes(), 0, Math.min(sample.length(), 1 << 12), key)) {
      return null;
    }
    JsonDialect json = JsonDialect.ofLines(sample);
    List<Field> own = List.of(MESSAGE, STREAM, TIME);
    if (!json.fields().containsAll(own)
        || !Records.mostlyReads(
            sample,
            json.reader(own),
            3,
            (bytes, row, position) -> row.has(0) && row.has(1) && row.has(2))) {
      return null;
    }
    // Shippers write the same keys, but take the line feeds off.
    boolean terminated =
        !Records.scan(
            sample,
            json.reader(own),
            3,
            (bytes, row, position) -> !row.text(bytes, 0).endsWith("\n"));
    return new Wrapper("Docker's JSON", json, terminated ? Pieces.NO_LINE_FEED : Pieces.NEVER);
  }

  /** Whether each line has a time from the wrapper. */
  public boolean hasTime() {
    return outer.fields().contains(TIME);
  }

  /** The program's own lines in a sample. */
  public Chunk unwrap(Chunk sample) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    Records.scan(
        sample,
        new Unwrapper(this, List.of(MESSAGE), null, false),
        1,
        (bytes, row, position) -> {
          text.write(bytes, row.from(0), row.to(0) - row.from(0));
          text.write('\n');
          return true;
        });
    return Chunk.copyOf(text.toByteArray(), 0, text.size());
  }

  /** This wrapper around lines of some dialect, whose times count if {@code innerTimes}. */
  public FieldDialect holding(FieldDialect inner, boolean innerTimes) {
    return new Wrapped(this, inner, innerTimes);
  }
}
