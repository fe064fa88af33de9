package dev.tallyring.formats.internal.chart;

import dev.tallyring.formats.internal.output.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Draws a plot in characters. Separate lines get a panel each, so none needs colour to be read. */
public final class TerminalChart {
  private static final int ROWS = 13;
  private static final int PANEL_ROWS = 5;
  private static final int USUAL_LABEL_CHARS = 5;
  private static final char BAND = '░';

  /** The first line, in the lower, middle or upper third of its row. */
  private static final String FIRST_LINE = "▁─▔";

  private static final String LINES = "─•×+";

  private static final String LAYERS = "█▓▒#=+:.";
  private static final String MARKS = "123456789";
  private static final int[] COLORS = {33, 208, 35, 168, 99, 37, 136, 245};
  private static final int GREY = COLORS.length - 1;
  private static final int PLAIN = -1;

  private final Plot plot;
  private final int width;
  private final boolean color;
  private final int labelChars;
  private final List<String> lines = new ArrayList<>();

  private TerminalChart(Plot plot, int width, boolean color, int labelChars) {
    this.plot = plot;
    this.width = width;
    this.color = color;
    this.labelChars = labelChars;
  }

  /**
   * The lines of a chart, none wider than {@code width}, drawn on the caller's thread.
   *
   * @param height the rows of each panel; 0 for the usual
   */
  public static List<String> draw(Plotter plotter, int width, int height, boolean color) {
    Plot plot = plotter.plot(width - USUAL_LABEL_CHARS - 2);
    int rows = height > 0 ? height : plot.bands.size() > 1 ? PANEL_ROWS : ROWS;
    int labelChars = USUAL_LABEL_CHARS;
    for (Trace band : plot.bands) {
      labelChars = Math.min(width / 2, Math.max(labelChars, axis(plot, band, rows).longestLabel()));
    }
    if (labelChars > USUAL_LABEL_CHARS) {
      plot = plotter.plot(width - labelChars - 2);
    }
    return new TerminalChart(plot, width, color, labelChars).draw(rows);
  }

  private static ValueAxis axis(Plot plot, Trace band, int rows) {
    return new ValueAxis(List.of(band), plot.quantity, Math.max(2, rows / 3 + 1), 0);
  }

  private List<String> draw(int rows) {
    String title = Text.fit(Text.printable(plot.title), width);
    lines.add(color ? "\033[1m" + title + "\033[0m" : title);
    wrap(plot.period());
    legend();
    for (int band = 0; band < plot.bands.size(); band++) {
      panel(band, rows);
    }
    timeAxis();
    peaks();
    plot.notes.forEach(this::wrap);
    return lines;
  }

  private void legend() {
    List<String> names = new ArrayList<>();
    List<String> symbols = new ArrayList<>();
    for (int layer = 0; layer < plot.layers.size(); layer++) {
      names.add(Text.fit(Text.printable(plot.layers.get(layer).name), width - 2));
      symbols.add(paint(LAYERS.substring(layer, layer + 1), layer));
    }
    for (int line = 0; line < plot.lineNames.size() && plot.layers.isEmpty(); line++) {
      names.add(plot.lineNames.get(line));
      symbols.add(paint(LINES.substring(line, line + 1), lineColor(0, line)));
    }
    names.add(Text.fit("min to max, " + plot.quantity.unit, width - 2));
    symbols.add(paint(String.valueOf(BAND), plot.layers.isEmpty() ? 0 : GREY));
    StringBuilder line = new StringBuilder();
    int used = 0;
    for (int i = 0; i < names.size(); i++) {
      int needed = 2 + Text.width(names.get(i));
      if (used > 0 && used + needed > width) {
        lines.add(line.toString().stripTrailing());
        line.setLength(0);
        used = 0;
      }
      line.append(symbols.get(i)).append(' ').append(names.get(i)).append("  ");
      used += needed + 2;
    }
    lines.add(line.toString().stripTrailing());
  }

  private void panel(int band, int rows) {
    Trace trace = plot.bands.get(band);
    ValueAxis axis = axis(plot, trace, rows);
    Canvas canvas = new Canvas(rows + 1); // The row on top is for the highest peak's number.
    for (int x = 0; x < plot.slots.count(); x++) {
      if (trace.has(x)) {
        column(canvas, x, band, axis, rows);
      }
    }
    for (int rank = plot.marks.size() - 1; rank >= 0; rank--) {
      Plot.Mark mark = plot.marks.get(rank);
      int x = plot.slots.slotOf(mark.second());
      if (mark.band() == band) {
        canvas.put(x, row(axis, trace.max[x], rows) + 1, markOf(rank), PLAIN);
      }
    }
    String[] labels = new String[rows + 1];
    Arrays.fill(labels, "");
    for (ValueAxis.Tick tick : axis.ticks) {
      labels[row(axis, tick.value(), rows)] = Text.fit(tick.label(), labelChars);
    }
    lines.add(
        plot.bands.size() > 1 ? paint(Text.fit(Text.printable(trace.name), width), band) : "");
    for (int y = canvas.isBlank(rows) ? rows - 1 : rows; y >= 0; y--) {
      String rule = y == rows ? "  " : labels[y].isEmpty() ? " │" : " ┤";
      lines.add(
          (Text.padding(labels[y], labelChars) + labels[y] + rule + canvas.row(y)).stripTrailing());
    }
  }

  private void column(Canvas canvas, int x, int band, ValueAxis axis, int rows) {
    Trace trace = plot.bands.get(band);
    if (trace.min[x] < trace.max[x]) {
      double[] edges = plot.spikeEdges(x);
      for (int y = row(axis, trace.min[x], rows); y <= row(axis, trace.max[x], rows); y++) {
        int layer = 0;
        while (layer < plot.layers.size() - 1 && row(axis, edges[layer + 1], rows) < y) {
          layer++;
        }
        canvas.put(x, y, BAND, plot.layers.isEmpty() ? band : layer);
      }
    }
    for (int line = 0; line < trace.lines.size() && plot.layers.isEmpty(); line++) {
      double height = axis.fraction(trace.lines.get(line)[x]) * (rows - 1) + 0.5;
      if (!Double.isNaN(height)) {
        char glyph =
            line == 0
                ? FIRST_LINE.charAt((int) (height % 1 * FIRST_LINE.length()))
                : LINES.charAt(line);
        canvas.put(x, (int) height, glyph, lineColor(band, line));
      }
    }
    double sum = 0;
    for (int layer = 0, y = 0; layer < plot.layers.size(); layer++) {
      sum += plot.layers.get(layer).mean[x];
      for (; sum > 0 && y <= row(axis, sum, rows); y++) {
        canvas.put(x, y, LAYERS.charAt(layer), layer);
      }
    }
  }

  private void timeAxis() {
    int columns = plot.slots.count();
    StringBuilder rule = new StringBuilder("─".repeat(columns));
    StringBuilder labels = new StringBuilder();
    for (TimeAxis.Tick tick :
        TimeAxis.ticks(plot.slots, plot.zone, columns / (TimeAxis.LABEL_CHARS + 2))) {
      int x = Math.min(columns - 1, (int) (plot.slots.fraction((double) tick.second()) * columns));
      int length = tick.label().length();
      int start = Math.min(width - length, labelChars + 2 + x - length / 2);
      if (start > labels.length()) {
        rule.setCharAt(x, '┬');
        labels.append(" ".repeat(start - labels.length())).append(tick.label());
      }
    }
    lines.add(" ".repeat(labelChars) + " └" + rule);
    lines.add(labels.toString());
  }

  private void peaks() {
    int valueChars = 0;
    for (Plot.Mark mark : plot.marks) {
      valueChars = Math.max(valueChars, mark.value().length());
    }
    if (!plot.marks.isEmpty()) {
      lines.add("");
    }
    for (int rank = 0; rank < plot.marks.size(); rank++) {
      Plot.Mark mark = plot.marks.get(rank);
      String value = mark.value();
      String series = plot.seriesOf(mark);
      wrap(
          markOf(rank)
              + "  "
              + Text.padding(value, valueChars)
              + value
              + " at "
              + plot.clock(mark.second())
              + (series == null ? "" : "  " + series)
              + (mark.peak().exact() ? "" : " ~"));
    }
  }

  /** Adds text on as many lines as it needs. */
  private void wrap(String text) {
    lines.addAll(Text.wrap(Text.printable(text), width));
  }

  private int lineColor(int band, int line) {
    return plot.bands.size() > 1 ? band : line;
  }

  private String paint(String text, int index) {
    return color && index != PLAIN ? "\033[38;5;" + COLORS[index] + "m" + text + "\033[0m" : text;
  }

  private static char markOf(int rank) {
    return rank < MARKS.length() ? MARKS.charAt(rank) : '*';
  }

  private static int row(ValueAxis axis, double value, int rows) {
    return (int) Math.round(axis.fraction(value) * (rows - 1));
  }

  /** Coloured characters, with row 0 at the bottom. */
  private final class Canvas {
    private final char[][] glyphs;
    private final int[][] colors;

    Canvas(int rows) {
      glyphs = new char[rows][plot.slots.count()];
      colors = new int[rows][plot.slots.count()];
      for (int y = 0; y < rows; y++) {
        Arrays.fill(glyphs[y], ' ');
        Arrays.fill(colors[y], PLAIN);
      }
    }

    void put(int x, int y, char glyph, int index) {
      glyphs[y][x] = glyph;
      colors[y][x] = index;
    }

    boolean isBlank(int y) {
      return new String(glyphs[y]).isBlank();
    }

    String row(int y) {
      StringBuilder text = new StringBuilder();
      for (int start = 0, x = 1; x <= glyphs[y].length; x++) {
        if (x == glyphs[y].length || colors[y][x] != colors[y][start]) {
          text.append(paint(new String(glyphs[y], start, x - start), colors[y][start]));
          start = x;
        }
      }
      return text.toString();
    }
  }
}
