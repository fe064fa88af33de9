package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Exactness;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CSV in which text stays text, in a spreadsheet and in a terminal. */
final class CsvRows implements RowWriter {
  private final Output out;
  private final ZoneId zone;
  private final StringBuilder line = new StringBuilder();

  CsvRows(Output out, List<Column> columns, ZoneId zone) {
    this.out = out;
    this.zone = zone;
    add(Column.distinctNames(columns));
  }

  @Override
  public void add(List<? extends @Nullable Object> cells) {
    line.setLength(0);
    for (int i = 0; i < cells.size(); i++) {
      if (i > 0) {
        line.append(',');
      }
      Object cell = cells.get(i);
      if (cell instanceof String text) {
        line.append(field(text));
      } else if (cell instanceof Instant time) {
        line.append(Times.iso(time, zone));
      } else if (cell instanceof Number number) {
        // A sum past the range of a double is unknown.
        line.append(Double.isFinite(number.doubleValue()) ? Numbers.plain(number) : "");
      } else if (cell instanceof Exactness exactness) {
        line.append(exactness == Exactness.EXACT);
      } else if (cell != null) {
        line.append(cell);
      }
    }
    out.line(line);
  }

  @Override
  public void flush() {
    out.flush();
  }

  @Override
  public void finish() {}

  private static String field(String text) {
    String safe = Text.printable(text, "\t\n");
    if (looksLikeFormula(safe.strip())) {
      safe = "'" + safe;
    }
    for (int i = 0; i < safe.length(); i++) {
      // Some spreadsheets split at semicolons and tabs, which would start a new cell.
      if (",\"\n;\t".indexOf(safe.charAt(i)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }

  private static boolean looksLikeFormula(String text) {
    return !text.isEmpty()
        && "=+-@".indexOf(text.charAt(0)) >= 0
        && !text.matches("-|[+-](\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  }
}
