package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.function.Supplier;

/** Keeps the lines of an entry together, by cutting before the last line that starts one. */
public record EntryFraming(Supplier<RecordReader> readers) implements Framing {
  @Override
  public int lastBoundary(byte[] bytes, int to) {
    int end = Ascii.afterLastLine(bytes, 0, to);
    int start = lastEntry(bytes, end);
    // An entry past the limit of a record is cut, and loses only what its later lines would give.
    return start < 0 || (start == 0 && to >= Chunker.MAX_RECORD_BYTES) ? end : start;
  }

  @Override
  public int lastBoundaryAtEnd(byte[] bytes, int to) {
    if (to == 0 || bytes[to - 1] == '\n') {
      return to;
    }
    bytes[to] = '\n';
    int start = lastEntry(bytes, to + 1);
    return start < 0 ? Ascii.afterLastLine(bytes, 0, to) : start;
  }

  private int lastEntry(byte[] bytes, int end) {
    RecordReader reader = readers.get();
    for (int start = end; start > 0; ) {
      start = Ascii.afterLastLine(bytes, 0, start - 1);
      if (reader.peek(bytes, start) == ParsedRow.Type.DATA) {
        return start;
      }
    }
    return -1;
  }
}
