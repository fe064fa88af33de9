package dev.tallyring.formats.ingest.internal.table;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table, and refuses those whose cells may be in the wrong columns. */
final class TableReader implements RecordReader {
  private static final Pattern ROW_COUNT = Pattern.compile("\\(\\d+ rows?( affected)?\\)\\s*");

  /** InfluxDB heads each table of its CSV with these, as wide as the rows. */
  private static final Pattern ANNOTATION = Pattern.compile("#(group|datatype|default),");

  private final TableDialect dialect;
  private final Cells cells;
  private final PlainRows plainRows;
  private final int[] columns;
  private final int width;
  private final int neededWidth;
  private final String header;
  private final int headerStart;
  private @Nullable HeaderTest headers;

  TableReader(TableDialect dialect, List<Field> wanted) {
    this.dialect = dialect;
    this.cells = new Cells(dialect.delimiter());
    this.plainRows = new PlainRows(dialect, wanted);
    this.columns = new int[wanted.size()];
    int needed = 0;
    for (int slot = 0; slot < columns.length; slot++) {
      columns[slot] = wanted.get(slot).column();
      needed = Math.max(needed, columns[slot] + 1);
    }
    this.width = dialect.fields().size();
    this.neededWidth = dialect.ragged() ? 0 : needed;
    this.header = dialect.header();
    this.headerStart = header.isEmpty() ? Integer.MAX_VALUE : (byte) header.charAt(0);
  }

  @Override
  public int read(byte[] bytes, int at, int limit, ParsedRow row) {
    int next = cells.split(bytes, at, limit);
    row.lines(cells.lines());
    int filled = cells.filled(bytes);
    if (filled == 0
        || (cells.lines() == 1 && isOnlySeparators(bytes, at))
        || isRemark(bytes, at, next)) {
      return row.nothing(next);
    }
    String fault = cells.count() == width ? cells.fault() : faultOfWidth(filled);

    for (int slot = 0; slot < columns.length; slot++) {
      if (columns[slot] >= 0 && columns[slot] < cells.count()) {
        cells.copy(bytes, columns[slot], row, slot);
      }
    }
    if (fault == null) {
      return next;
    }
    // Programs such as vmstat print their title again with each header.
    boolean title =
        !header.isEmpty()
            && dialect.titles().stream().anyMatch(text -> isLine(bytes, at, next, text));
    return title ? row.nothing(next) : row.fail(fault, next);
  }

  /** A spreadsheet that is saved twice, in two countries, writes an empty row as {@code ;;;,,,}. */
  static boolean isOnlySeparators(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] == ','
        || bytes[at] == ';'
        || bytes[at] == '|'
        || bytes[at] == '"'
        || Ascii.isBlank(bytes[at])) {
      at++;
    }
    return bytes[at] == '\n';
  }

  @Override
  public boolean isNewHeader(byte[] bytes, int at, int limit) {
    if (header.isEmpty()) {
      return false;
    }
    headers = headers != null ? headers : new HeaderTest(dialect);
    return !headers.names(bytes, at, limit).isEmpty();
  }

  @Override
  public boolean runsStopAtZeros() {
    return dialect.delimiter() != ' ';
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return dialect.delimiter() == ' '
        ? rows.fill(this, bytes, from, to, limit)
        : plainRows.read(bytes, from, to, rows);
  }

  /**
   * A comment, the header once more, a database's count of rows, sysstat's note of a reboot, or the
   * end-of-file mark of DOS.
   */
  private boolean isRemark(byte[] bytes, int at, int next) {
    if (cells.count() == 4
        && width > 4
        && Texts.decode(bytes, at, next).contains(";LINUX-RESTART")) {
      return true;
    }
    byte first = bytes[at];
    if (first == '#') {
      return cells.count() != width
          || dialect.delimiter() == ' '
          || width == 1
          || ANNOTATION.matcher(Texts.decode(bytes, at, next)).lookingAt()
          || isLine(bytes, at, next, header);
    }
    if (first == '(' && cells.count() < width) {
      return ROW_COUNT.matcher(Texts.decode(bytes, at, next - 1)).matches();
    }
    if (first == (byte) 0xEF && Ascii.startsWith(bytes, at, next, "\357\273\277")) {
      return isLine(bytes, at + 3, next, header);
    }
    return first == headerStart ? isLine(bytes, at, next, header) : first == 0x1A && next - at <= 3;
  }

  private static boolean isLine(byte[] bytes, int at, int next, String text) {
    return Ascii.trimEnd(bytes, at, next - 1) - at == text.length()
        && Ascii.startsWith(bytes, at, next, text);
  }

  private @Nullable String faultOfWidth(int filled) {
    if (cells.fault() != null) {
      return cells.fault();
    }
    if (cells.count() > MAX_FIELDS) {
      return TOO_MANY_FIELDS;
    }
    // Between blanks, a row without a header may end in free text.
    boolean tooMany = filled > width && !(dialect.delimiter() == ' ' && dialect.ragged());
    if (!tooMany && cells.count() >= neededWidth) {
      return null;
    }
    return "The line has "
        + Texts.count(cells.count(), "field")
        + ", but the table has "
        + width
        + (tooMany ? ". Put quotes around a field that holds the separator." : ".");
  }
}
