package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads wrapped lines: the wrapper with one reader, and the text inside it with another.
 *
 * <p>A runtime splits a long line into pieces, between which the other stream may write. The first
 * piece stands for the whole: it looks ahead for the others, which are then passed over when their
 * turn comes. In {@code out P "a", err F "x", out F "b"} the records are "ab", "x" and nothing.
 * {@link #lastBoundary} keeps all pieces in one chunk.
 */
final class Unwrapper implements RecordReader {
  /** A line whose rest has not come within so many lines of the other stream was cut off. */
  private static final int MAX_LINES_BETWEEN = 64;

  private final Wrapper wrapper;
  private final RecordReader outer;
  private final @Nullable RecordReader inner;
  private final boolean innerDecides;
  private final int wantedMessage;
  private final int message;
  private final int stream;
  private final int tag;
  private final ParsedRow first;
  private final ParsedRow piece;
  private final ParsedRow inside;

  /** For each stream, the end of the last piece that was joined to an earlier one. */
  private final int[] joinedEnds = new int[2];

  private byte[] joined = new byte[0];
  private int joinedLength;

  /** With {@code innerDecides}, what the inner reader says of a line holds for the record. */
  Unwrapper(
      Wrapper wrapper, List<Field> wanted, @Nullable RecordReader inner, boolean innerDecides) {
    List<Field> fields = new ArrayList<>(wanted);
    this.wrapper = wrapper;
    this.inner = inner;
    this.innerDecides = innerDecides;
    wantedMessage = fields.indexOf(Wrapper.MESSAGE);
    message = slotOf(Wrapper.MESSAGE, fields);
    stream = slotOf(Wrapper.STREAM, fields);
    tag = wrapper.pieces() == Wrapper.Pieces.TAG ? slotOf(LinePrefix.TAG, fields) : -1;
    outer = wrapper.outer().reader(fields);
    first = new ParsedRow(fields.size());
    piece = new ParsedRow(fields.size());
    inside = new ParsedRow(wanted.size());
  }

  private static int slotOf(Field field, List<Field> fields) {
    if (!fields.contains(field)) {
      fields.add(field);
    }
    return fields.indexOf(field);
  }

  /** The last line end at which no stream is amid a line, judging by the lines before it. */
  static int lastBoundary(Wrapper wrapper, byte[] bytes, int to) {
    int end = Ascii.afterLastLine(bytes, 0, to);
    Unwrapper reader = new Unwrapper(wrapper, List.of(), null, false);
    int boundary = end;
    boolean[] ended = new boolean[2];
    for (int at = end, lines = 0; at > 0 && lines <= MAX_LINES_BETWEEN; lines++) {
      int lineEnd = at;
      at = Ascii.afterLastLine(bytes, 0, at - 1);
      // The text is not sealed yet, so a reader needs a copy with room after it.
      Chunk line = Chunk.copyOf(bytes, Ascii.skipZeros(bytes, at, lineEnd), lineEnd);
      ParsedRow row = reader.piece;
      row.clear(line.length());
      reader.outer.read(line.bytes(), 0, line.length(), row);
      int stream = reader.streamOf(line.bytes(), row);
      if (row.isData() && !ended[stream] && reader.isUnfinished(line.bytes(), row)) {
        // The cut moves before this piece, and may now split a line of the other stream.
        boundary = at;
        lines = -1;
        Arrays.fill(ended, false);
      } else {
        ended[stream] |= row.isData();
      }
    }
    return boundary;
  }

  @Override
  public void begin(Chunk chunk) {
    Arrays.fill(joinedEnds, 0);
  }

  @Override
  public int read(byte[] bytes, int at, int limit, ParsedRow row) {
    first.clear(limit);
    int next = outer.read(bytes, at, limit, first);
    String fault = first.fault();
    if (fault != null) {
      return row.fail(fault, next);
    } else if (!first.isData() || at < joinedEnds[streamOf(bytes, first)]) {
      return row.nothing(next);
    }
    row.copySlots(first);
    joinedLength = 0;
    append(bytes, first);
    if (isUnfinished(bytes, first)) {
      appendRest(bytes, next, limit);
    }
    while (joinedLength > 0
        && (joined[joinedLength - 1] == '\n' || joined[joinedLength - 1] == '\r')) {
      joinedLength--;
    }
    int from = first.scratch();
    int to = from + joinedLength;
    System.arraycopy(joined, 0, bytes, from, joinedLength);
    Arrays.fill(bytes, to, to + Ascii.PADDING, (byte) '\n');
    row.set(wantedMessage, from, to);
    if (inner != null) {
      inside.clear(to);
      inner.read(bytes, from, to, inside);
      take(inside, next, row);
    }
    return next;
  }

  private void take(ParsedRow read, int next, ParsedRow row) {
    String fault = read.fault();
    row.copySlots(read);
    if (innerDecides && fault != null) {
      row.fail(fault, next);
    } else if (innerDecides) {
      row.passOver(read.type());
    } else if (fault != null) {
      row.markForeign();
    }
  }

  private void appendRest(byte[] bytes, int from, int limit) {
    int own = streamOf(bytes, first);
    for (int at = from, between = 0; at < limit && between <= MAX_LINES_BETWEEN; ) {
      piece.clear(first.scratch());
      at = outer.read(bytes, at, first.scratch(), piece);
      if (!piece.isData() || streamOf(bytes, piece) != own) {
        between++;
        continue;
      }
      between = 0;
      append(bytes, piece);
      joinedEnds[own] = at;
      if (!isUnfinished(bytes, piece)) {
        return;
      }
    }
  }

  private void append(byte[] bytes, ParsedRow row) {
    int length = row.has(message) ? row.to(message) - row.from(message) : 0;
    if (joined.length < joinedLength + length) {
      joined = Arrays.copyOf(joined, 2 * (joinedLength + length));
    }
    System.arraycopy(bytes, Math.max(0, row.from(message)), joined, joinedLength, length);
    joinedLength += length;
  }

  private int streamOf(byte[] bytes, ParsedRow row) {
    return row.has(stream) && Ascii.spells(bytes, row.from(stream), row.to(stream), "stderr")
        ? 1
        : 0;
  }

  private boolean isUnfinished(byte[] bytes, ParsedRow row) {
    return switch (wrapper.pieces()) {
      case NEVER -> false;
      case TAG -> bytes[row.from(tag)] == 'P';
      case NO_LINE_FEED ->
          row.has(message)
              && row.to(message) > row.from(message)
              && bytes[row.to(message) - 1] != '\n';
    };
  }
}
