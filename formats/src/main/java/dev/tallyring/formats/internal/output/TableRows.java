package dev.tallyring.formats.internal.output;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An aligned table. Rows are held back a page at a time, and columns only ever widen. */
final class TableRows implements RowWriter {
  private static final int PAGE_ROWS = 2_000;
  private static final int COMPUTED_DIGITS = 6;

  private final Output out;
  private final List<Column> columns;
  private final ZoneId zone;
  private final int[] widths;
  private final List<String[]> page = new ArrayList<>();

  /** Numbers get at least {@code numberChars}, so that later pages need not shift. */
  TableRows(Output out, List<Column> columns, ZoneId zone, int numberChars) {
    this.out = out;
    this.columns = columns;
    this.zone = zone;
    widths = new int[columns.size()];
    String[] headings = new String[widths.length];
    for (int i = 0; i < widths.length; i++) {
      Column column = columns.get(i);
      headings[i] = column.type() == Column.Type.EXACT ? "" : Text.printable(column.name());
      if (column.type() == Column.Type.TIME) {
        widths[i] = Times.iso(Instant.EPOCH, zone).length();
      } else if (isNumeric(column.type())) {
        widths[i] = numberChars;
      }
    }
    hold(headings);
  }

  @Override
  public void add(List<? extends @Nullable Object> cells) {
    String[] texts = new String[widths.length];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = text(columns.get(i).type(), cells.get(i));
    }
    hold(texts);
    if (page.size() >= PAGE_ROWS) {
      writePage();
    }
  }

  @Override
  public void flush() {
    writePage();
    out.flush();
  }

  @Override
  public void finish() {
    writePage();
  }

  private String text(Column.Type type, @Nullable Object cell) {
    if (cell == null) {
      return "-";
    }
    return switch (type) {
      case TEXT -> cell.equals("") ? "(none)" : Text.printable((String) cell);
      case TIME -> Times.iso((Instant) cell, zone);
      case NUMBER -> Numbers.grouped((Number) cell);
      case COMPUTED -> Numbers.rounded((Number) cell, COMPUTED_DIGITS);
      case EXACT -> (String) cell;
    };
  }

  private static boolean isNumeric(Column.Type type) {
    return type == Column.Type.NUMBER || type == Column.Type.COMPUTED;
  }

  private void hold(String[] texts) {
    for (int i = 0; i < texts.length; i++) {
      widths[i] = Math.max(widths[i], Text.width(texts[i]));
    }
    page.add(texts);
  }

  private void writePage() {
    StringBuilder line = new StringBuilder();
    for (String[] texts : page) {
      line.setLength(0);
      for (int i = 0; i < texts.length; i++) {
        Column.Type type = columns.get(i).type();
        String padding = Text.padding(texts[i], widths[i]);
        if (isNumeric(type)) {
          line.append(padding).append(texts[i]);
        } else {
          line.append(texts[i]).append(padding);
        }
        line.append("  ");
      }
      out.line(line.toString().stripTrailing());
    }
    page.clear();
  }
}
