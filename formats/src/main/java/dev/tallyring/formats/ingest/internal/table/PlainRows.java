package dev.tallyring.formats.ingest.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.Arrays;
import java.util.List;

/**
 * Reads runs of the rows that most tables consist of: as wide as the table, with a first cell that
 * is not empty, with no control character, and with no quote inside a quoted cell. {@link
 * TableReader} reads those the same way, and all others.
 */
final class PlainRows {
  private final byte delimiter;
  private final long delimiters;

  /** For each column, where its bounds go among those of a record, or less than 0. */
  private final int[] places;

  private final long headerMask;
  private final long headerWord;

  PlainRows(TableDialect dialect, List<Field> wanted) {
    delimiter = (byte) dialect.delimiter();
    delimiters = Ascii.repeat(delimiter);
    places = Field.slots(wanted, dialect.fields().size());
    Arrays.setAll(places, column -> 2 * places[column]);
    byte[] header = (dialect.header().isEmpty() ? "\n" : dialect.header()).getBytes(ISO_8859_1);
    headerMask = Ascii.low(Math.min(8, header.length));
    headerWord = Ascii.word(Ascii.padded(header, 0, header.length), 0) & headerMask;
  }

  int read(byte[] bytes, int from, int to, RowRun rows) {
    int at = from;
    rows.clear();
    while (rows.hasRoom() && at < to && startsPlainly(Ascii.word(bytes, at))) {
      int next = readRow(bytes, at, rows.bounds(), rows.nextBase());
      if (next < 0) {
        break;
      }
      rows.add(at);
      at = next;
    }

    return at;
  }

  /** Rules out empty rows, comments, byte-order marks and the header. */
  private boolean startsPlainly(long word) {
    int first = (int) word & 0xFF;
    int text = first == '"' ? (int) (word >>> 8) & 0xFF : first;
    return text > ' '
        && text != '"'
        && text != ','
        && text != ';'
        && text != '|'
        && first != '#'
        && first != 0xEF
        && first != delimiter
        && (word & headerMask) != headerWord;
  }

  /** Returns where the next row starts, or -1 if this one is not plain. */
  private int readRow(byte[] bytes, int start, int[] bounds, int base) {
    int at = start;
    for (int column = 0; column < places.length; column++) {
      while (bytes[at] == ' ') {
        at++;
      }
      int from = at;
      int to;
      if (bytes[at] == '"') {
        to = Ascii.findInPlainLine(bytes, ++from, Ascii.QUOTES);
        if (bytes[to] != '"') {
          return -1;
        }
        at = bytes[to + 1] == '\r' ? to + 2 : to + 1;
      } else {
        at = Ascii.findInPlainLine(bytes, at, delimiters);
        to = places[column] < 0 ? at : Ascii.trimEnd(bytes, from, at);
        if (to > from && Ascii.isBlank(bytes[from])) {
          return -1;
        }
      }
      if (bytes[at++] != (column == places.length - 1 ? '\n' : delimiter)) {
        return -1;
      }
      if (places[column] >= 0) {
        bounds[base + places[column]] = from;
        bounds[base + places[column] + 1] = to;
      }
    }
    return at;
  }
}
