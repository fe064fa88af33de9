package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Exactness;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JSON object for each row, keyed by the columns' names. */
final class JsonRows implements RowWriter {
  private final Output out;
  private final ZoneId zone;
  private final boolean inArray;
  private final String[] keys;
  private final String reasonKey;
  private final StringBuilder line = new StringBuilder();
  private boolean empty = true;

  JsonRows(Output out, List<Column> columns, ZoneId zone, boolean inArray) {
    this.out = out;
    this.zone = zone;
    this.inArray = inArray;
    keys = new String[columns.size()];
    List<String> names = Column.distinctNames(columns);
    for (int i = 0; i < keys.length; i++) {
      keys[i] = Text.json(names.get(i));
    }
    // A label named "reason" keeps the key that scripts know it by.
    reasonKey = names.contains("reason") ? "\"exact_reason\"" : "\"reason\"";
  }

  @Override
  public void add(List<? extends @Nullable Object> cells) {
    line.setLength(0);
    if (inArray) {
      line.append(empty ? "[\n" : ",\n");
    }
    for (int i = 0; i < keys.length; i++) {
      line.append(i == 0 ? '{' : ',').append(keys[i]).append(':').append(value(cells.get(i)));
    }
    out.print(line.append(inArray ? "}" : "}\n"));
    empty = false;
  }

  @Override
  public void flush() {
    out.flush();
  }

  @Override
  public void finish() {
    if (inArray) {
      out.line(empty ? "[]" : "\n]");
    }
  }

  private String value(@Nullable Object cell) {
    if (cell instanceof String text) {
      return Text.json(text);
    } else if (cell instanceof Instant time) {
      return '"' + Times.iso(time, zone) + '"';
    } else if (cell instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? Numbers.plain(number) : "null";
    } else if (cell instanceof Exactness exactness) {
      return exactness == Exactness.EXACT
          ? "true"
          : "false," + reasonKey + ":\"" + Reasons.word(exactness) + '"';
    }
    return String.valueOf(cell);
  }
}
