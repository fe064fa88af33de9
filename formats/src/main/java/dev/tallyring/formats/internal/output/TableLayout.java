package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Exactness;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a table's pages into lines that fit a width. Columns only ever widen from page to page.
 *
 * <p>A table that is too wide gives up, in this order, and only until it fits:
 *
 * <ol>
 *   <li>the middle of texts longer than {@link #LONG_TEXT_CHARS}, and of long headings;
 *   <li>a start and an end that are the same in every row, which a caption gives instead;
 *   <li>the date of a time that lies within a day after the row's first;
 *   <li>more of its texts, down to {@link #SHORT_TEXT_CHARS}.
 * </ol>
 *
 * <p>Numbers are never cut. If there are too many for one line, a table of one page is written in
 * bands, each with some of the numbers and all the columns that say what a row is about.
 */
final class TableLayout {
  private static final int LONG_TEXT_CHARS = 48;
  private static final int SHORT_TEXT_CHARS = 12;
  private static final int GROWING_NUMBER_CHARS = 9;
  private static final int COMPUTED_DIGITS = 6;
  private static final int GAP_CHARS = 2;

  private final List<Column> columns;
  private final ZoneId zone;
  private final int lineWidth;

  /** How many columns come before the first value: the labels, a start and an end. */
  private final int keyColumns;

  private final int[] widths;
  private final boolean[] captioned;
  private boolean started;
  private boolean dropsDates;
  private int headingChars = Integer.MAX_VALUE;

  TableLayout(List<Column> columns, ZoneId zone, int lineWidth) {
    this.columns = columns;
    this.zone = zone;
    this.lineWidth = lineWidth;
    int labels = (int) columns.stream().takeWhile(each -> each.type() == Column.Type.TEXT).count();
    Stream<Column> next = columns.stream().skip(labels).limit(2);
    keyColumns = labels + (int) next.takeWhile(each -> each.type() == Column.Type.TIME).count();
    widths = new int[columns.size()];
    captioned = new boolean[columns.size()];
  }

  /** Gives numbers some room to grow, so that later pages need not shift. */
  TableLayout withRoomForNumbers() {
    for (int i = 0; i < widths.length; i++) {
      widths[i] = isNumeric(i) ? GROWING_NUMBER_CHARS : 0;
    }
    return this;
  }

  /** The lines of the next page; of the first, with the headings. */
  List<String> lines(List<List<@Nullable Object>> page, boolean last) {
    List<String> lines = new ArrayList<>();
    List<String[]> texts = texts(page);
    if (!started && excess(measure(texts), Integer.MAX_VALUE) > 0) {
      headingChars = Format.SHORT_HEADING_CHARS;
      if (last && excess(measure(texts(page)), LONG_TEXT_CHARS) > 0) {
        lines.addAll(caption(page));
      }
      dropsDates = excess(measure(texts(page)), LONG_TEXT_CHARS) > 0;
      texts = texts(page);
    }
    int[] wanted = measure(texts);
    boolean banded = last && !started && excess(wanted, SHORT_TEXT_CHARS) > 0;
    started = true;
    int textChars = Math.max(lineWidth, SHORT_TEXT_CHARS);
    while (textChars > SHORT_TEXT_CHARS && excess(wanted, textChars) > 0) {
      textChars--;
    }
    textChars = banded ? Math.max(textChars, lineWidth / 5) : textChars;
    for (int i = 0; i < widths.length; i++) {
      widths[i] = Math.max(widths[i], limited(wanted, i, textChars));
    }
    for (int from = keyColumns, to; ; from = to) {
      to = banded ? bandEnd(from) : widths.length;
      for (String[] row : texts) {
        lines.add(line(row, from, to));
      }
      if (to == widths.length) {
        return lines;
      }
      lines.add("");
    }
  }

  /** Where the band ends that starts with a column. It has at least that one. */
  private int bandEnd(int from) {
    int free = lineWidth + GAP_CHARS;
    for (int i = 0; i < widths.length; i++) {
      free -= isInEveryBand(i) ? room(i, widths[i]) : 0;
    }
    for (int i = from; i < widths.length; i++) {
      free -= isInEveryBand(i) ? 0 : room(i, widths[i]);
      if (free < 0 && i > from && !isInEveryBand(i)) {
        return i;
      }
    }
    return widths.length;
  }

  private boolean isInEveryBand(int column) {
    return column < keyColumns || type(column) == Column.Type.EXACT;
  }

  /** What a column of this width takes of a line. */
  private int room(int column, int width) {
    return captioned[column] || width == 0 ? 0 : width + GAP_CHARS;
  }

  /** A sentence on as many lines as it needs. */
  List<String> wrap(String sentence) {
    return Text.wrap(sentence, Math.max(lineWidth, LONG_TEXT_CHARS));
  }

  /** Takes the times that all rows share out of the table, and names them. */
  private List<String> caption(List<List<@Nullable Object>> page) {
    StringJoiner caption = new StringJoiner(", ");
    for (int i = 0; i < keyColumns && !page.isEmpty(); i++) {
      int column = i;
      if (page.get(0).get(i) instanceof Instant time
          && page.stream().allMatch(row -> time.equals(row.get(column)))) {
        captioned[i] = true;
        caption.add(columns.get(i).name() + " " + Times.iso(time, zone));
      }
    }
    return caption.length() == 0 ? List.of() : wrap(caption.toString());
  }

  private List<String[]> texts(List<List<@Nullable Object>> page) {
    List<String[]> texts = new ArrayList<>();
    if (!started) {
      String[] headings = new String[widths.length];
      for (int i = 0; i < headings.length; i++) {
        String name = type(i) == Column.Type.EXACT ? "" : Text.printable(columns.get(i).name());
        headings[i] = Text.fitEnds(name, headingChars);
      }
      texts.add(headings);
    }
    for (List<@Nullable Object> cells : page) {
      String[] row = new String[widths.length];
      Instant first = null;
      for (int i = 0; i < row.length; i++) {
        row[i] = text(type(i), cells.get(i));
        if (dropsDates && !captioned[i] && cells.get(i) instanceof Instant time) {
          if (first == null) {
            first = time;
          } else if (!time.isBefore(first) && time.isBefore(first.plus(Duration.ofDays(1)))) {
            row[i] = row[i].substring(row[i].indexOf('T') + 1);
          }
        }
      }
      texts.add(row);
    }
    return texts;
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
      case EXACT -> Reasons.mark((Exactness) cell);
    };
  }

  /** The widths that these texts, and the pages before them, would have uncut. */
  private int[] measure(List<String[]> texts) {
    int[] wanted = widths.clone();
    for (int i = 0; i < wanted.length; i++) {
      if (type(i) == Column.Type.TIME && !dropsDates) {
        wanted[i] = Times.iso(Instant.EPOCH, zone).length();
      }
      for (String[] row : texts) {
        wanted[i] = Math.max(wanted[i], Text.width(row[i]));
      }
    }
    return wanted;
  }

  /** By how much a line is too long, if no text has more than {@code textChars}. */
  private int excess(int[] wanted, int textChars) {
    int total = -GAP_CHARS;
    for (int i = 0; i < wanted.length; i++) {
      total += room(i, limited(wanted, i, textChars));
    }
    return total - lineWidth;
  }

  private int limited(int[] wanted, int column, int textChars) {
    return type(column) == Column.Type.TEXT ? Math.min(wanted[column], textChars) : wanted[column];
  }

  private String line(String[] row, int bandFrom, int bandTo) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.length; i++) {
      if (!captioned[i] && (isInEveryBand(i) || (i >= bandFrom && i < bandTo))) {
        String text = type(i) == Column.Type.TEXT ? Text.fitEnds(row[i], widths[i]) : row[i];
        String padding = Text.padding(text, widths[i]);
        line.append(isNumeric(i) ? padding : text).append(isNumeric(i) ? text : padding);
        line.append(" ".repeat(GAP_CHARS));
      }
    }
    return line.toString().stripTrailing();
  }

  private Column.Type type(int column) {
    return columns.get(column).type();
  }

  private boolean isNumeric(int column) {
    return type(column) == Column.Type.NUMBER || type(column) == Column.Type.COMPUTED;
  }
}
