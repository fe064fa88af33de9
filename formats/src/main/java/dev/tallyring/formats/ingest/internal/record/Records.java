package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Looks through records on one thread, to find things out before the real reading. */
public final class Records {
  /** Sees the records that are well-formed data. */
  @FunctionalInterface
  public interface Visitor {
    /** Takes a record that starts at {@code position} in the text, and tells whether to go on. */
    boolean visit(byte[] bytes, ParsedRow row, long position);
  }

  private Records() {}

  /** The whole records at the start of a source. */
  public static Chunk sample(Source source, Dialect dialect) {
    return sample(source, dialect.dataStart(), dialect.framing());
  }

  public static Chunk sample(Source source, int start, Framing framing) {
    Chunk rest = Chunk.copyOf(source.head(), start, source.headLength());
    int whole =
        source.headIsAll() ? rest.length() : framing.lastBoundary(rest.bytes(), rest.length());
    return Chunk.copyOf(source.head(), start, start + whole);
  }

  /** Some whole records from an offset on, at which one starts. */
  public static Chunk sampleAt(Source source, long offset, Framing framing) {
    try (Chunker chunker = new Chunker(source, framing, Chunker.CHUNK_BYTES)) {
      chunker.skipTo(offset);
      Chunk chunk = new Chunk();
      chunker.next(chunk);
      chunk.endLinesAtZeros();
      return chunk;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Visits a chunk, and tells whether the visitor wants more. */
  public static boolean scan(Chunk chunk, RecordReader reader, int slots, Visitor visitor) {
    ParsedRow row = new ParsedRow(slots);
    reader.begin(chunk);
    for (int at = chunk.skipZeros(0), next; at < chunk.length(); at = chunk.skipZeros(next)) {
      row.clear(chunk.length());
      next = reader.read(chunk.bytes(), at, chunk.length(), row);
      if (row.isData() && !visitor.visit(chunk.bytes(), row, chunk.offset() + at)) {
        return false;
      }
    }
    return true;
  }

  /** Visits a source for as long as the visitor wants, and tells whether it wants more. */
  public static boolean scan(
      Source source,
      Dialect dialect,
      Framing framing,
      RecordReader reader,
      int slots,
      Visitor visitor) {
    if (source.headIsAll()) {
      return scan(sample(source, dialect), reader, slots, visitor);
    }
    try (Chunker chunker = new Chunker(source, framing, Chunker.CHUNK_BYTES)) {
      chunker.skipTo(dialect.dataStart());
      Chunk chunk = new Chunk();
      while (chunker.next(chunk)) {
        chunk.endLinesAtZeros();
        if (!scan(chunk, reader, slots, visitor)) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** How many of a chunk's first few hundred lines a reader takes for data, in percent. */
  public static int percentRead(Chunk chunk, RecordReader reader) {
    ParsedRow row = new ParsedRow(0);
    reader.begin(chunk);
    int lines = 0;
    int good = 0;
    for (int at = 0, next; at < chunk.length() && lines < 300; at = next) {
      row.clear(chunk.length());
      next = reader.read(chunk.bytes(), at, chunk.length(), row);
      lines += row.type() == ParsedRow.Type.NOTHING ? 0 : 1;
      good += row.isData() ? 1 : 0;
    }
    return good == 0 ? 0 : Math.max(1, 100 * good / lines);
  }

  /** Whether a reader finds data in a chunk, and at most as many faults. */
  public static boolean mostlyReads(Chunk chunk, RecordReader reader, int slots, Visitor accepts) {
    ParsedRow row = new ParsedRow(slots);
    reader.begin(chunk);
    int good = 0;
    int bad = 0;
    for (int at = 0, next; at < chunk.length() && good + bad < 100; at = next) {
      row.clear(chunk.length());
      next = reader.read(chunk.bytes(), at, chunk.length(), row);
      if (row.isData() && accepts.visit(chunk.bytes(), row, at)) {
        good++;
      } else if (row.type() == ParsedRow.Type.DATA) {
        bad++;
      }
    }
    return good > 0 && good >= bad;
  }
}
