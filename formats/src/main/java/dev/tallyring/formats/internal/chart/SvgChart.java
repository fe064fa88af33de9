package dev.tallyring.formats.internal.chart;

import static dev.tallyring.formats.internal.chart.Viewport.px;

import dev.tallyring.formats.internal.output.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Draws a plot as SVG that needs no script, font or other file. Immutable. */
public final class SvgChart {
  private static final List<String> COLORS =
      List.of(
          "#2f74d8", "#e8802a", "#2a9d6a", "#d6457a", "#8a5fd3", "#1fa7b8", "#b39220", "#7d8794");
  private static final String STYLE =
      """
      <style>
      .paper{fill:#fff}.ink{fill:#1c2430}.dim{fill:#5f6b7a}.grid{stroke:#e6e9ee}.axis{stroke:#aab2bd}
      .halo{stroke:#fff;stroke-width:3px;stroke-linejoin:round;paint-order:stroke}
      @media(prefers-color-scheme:dark){.paper{fill:#12161c}.ink{fill:#e8ecf1}.dim{fill:#98a3b1}
      .grid{stroke:#252c36}.axis{stroke:#4b5563}.halo,.dot{stroke:#12161c}}
      </style>
      """;

  /** For each line of a band, where colours stand for groups. */
  private static final List<String> DASHES = List.of("none", "6 3", "1 3", "8 3 1 3");

  private static final String GREY = "#6b7686";
  private static final String BETWEEN = "  ·  ";
  private static final int MARGIN = 24;
  private static final int CHAR_PIXELS = 7;
  private static final int LINE_PIXELS = 17;

  final Viewport frame;
  final Plot plot;
  private final int width;
  private final int height;
  private final PeakLabels labels;
  private final List<String> footer = new ArrayList<>();

  /** A chart of this size in pixels, which grows by the lines of its notes. */
  public SvgChart(Plot plot, int width, int height) {
    this.plot = plot;
    this.width = width;
    int top = legend().size() > 1 ? 96 : 72;
    int bottom = height - 40;
    double headroom = plot.marks.isEmpty() ? 0.03 : Math.min(0.3, 30.0 / (bottom - top));
    ValueAxis axis =
        new ValueAxis(plot.bands, plot.quantity, Math.max(2, (bottom - top) / 45), headroom);
    int left = MARGIN + CHAR_PIXELS * axis.longestLabel() + 8;
    frame = new Viewport(left, top, width - MARGIN, bottom, plot.slots.count(), axis);
    labels = new PeakLabels(plot, frame);
    int lineChars = (width - 2 * MARGIN) / CHAR_PIXELS;
    for (String footnote : labels.footnotes) {
      int last = footer.size() - 1;
      if (last >= 0 && (footer.get(last) + BETWEEN + footnote).length() <= lineChars) {
        footer.set(last, footer.get(last) + BETWEEN + footnote);
      } else {
        footer.add(footnote);
      }
    }
    for (String note : plot.notes) {
      footer.addAll(Text.wrap(note, lineChars));
    }
    this.height = height + LINE_PIXELS * footer.size();
  }

  /** How many columns a chart of this width has: about one for each pixel. */
  public static int columnsFor(int width) {
    return width - 100;
  }

  /** The document, which also serves as an element of a page. */
  public String draw() {
    StringBuilder svg = new StringBuilder();
    svg.append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" font-size=\"12\"")
        .append(" font-family=\"system-ui,-apple-system,'Segoe UI',Helvetica,Arial,sans-serif\"")
        .append(" width=\"" + width + "\" height=\"" + height + "\"")
        .append(" viewBox=\"0 0 " + width + " " + height + "\"")
        .append(" aria-label=\"" + Text.xml(plot.title) + ", " + plot.period() + "\">\n")
        .append(STYLE)
        .append("<rect class=\"paper\" fill=\"#fff\" width=\"100%\" height=\"100%\" rx=\"8\"/>\n");
    heading(svg);
    axes(svg);
    data(svg);
    svg.append(labels.svg);
    for (int i = 0; i < footer.size(); i++) {
      int y = frame.bottom() + 44 + i * LINE_PIXELS;
      text(svg, "class=\"dim\"", MARGIN, y, footer.get(i));
    }
    return svg.append("</svg>\n").toString();
  }

  static String color(int index) {
    return index == Plot.NO_GROUP ? GREY : COLORS.get(index);
  }

  /** What the colours stand for. */
  private List<String> legend() {
    List<Trace> traces = plot.layers.isEmpty() ? plot.bands : plot.layers;
    return plot.colorsLines() ? plot.lineNames : traces.stream().map(trace -> trace.name).toList();
  }

  private String describeLines() {
    List<String> strokes = List.of(" solid", " dashed", " dotted", " dash-dotted");
    boolean dashed = plot.lineNames.size() > 1 && !plot.colorsLines();
    StringJoiner names = new StringJoiner(", ");
    for (int i = 0; i < plot.lineNames.size(); i++) {
      names.add(plot.lineNames.get(i) + (dashed ? strokes.get(i) : ""));
    }
    return names.toString();
  }

  private void heading(StringBuilder svg) {
    int room = width - 2 * MARGIN;
    text(
        svg,
        "class=\"ink\" font-size=\"18\" font-weight=\"600\"",
        MARGIN,
        34,
        fit(plot.title, room, 11));
    String about =
        plot.quantity.unit
            + ": "
            + (plot.layers.isEmpty() ? describeLines() : "stacked means")
            + ", and band from min to max";
    String line = plot.period() + BETWEEN + about;
    text(svg, "class=\"dim\"", MARGIN, 54, line.length() * 6.4 <= room ? line : plot.period());
    List<String> legend = legend();
    int x = MARGIN;
    for (int i = 0; i < legend.size() && legend.size() > 1; i++) {
      int share = (width - MARGIN - x) / (legend.size() - i);
      String name = fit(legend.get(i), share - 32, CHAR_PIXELS);
      svg.append("<rect x=\"" + x + "\" y=\"68\" width=\"10\" height=\"10\" rx=\"2\"")
          .append(" fill=\"" + color(i) + "\"/>");
      text(svg, "class=\"ink\"", x + 15, 77, name);
      x += 32 + pixels(name);
    }
  }

  private void axes(StringBuilder svg) {
    for (ValueAxis.Tick tick : frame.axis().ticks) {
      double y = Math.floor(frame.y(tick.value())) + 0.5;
      rule(svg, "grid", frame.left(), y, "H" + frame.right());
      text(svg, "class=\"dim\" text-anchor=\"end\"", frame.left() - 8, y + 4, tick.label());
    }
    rule(svg, "axis", frame.left(), frame.bottom() + 0.5, "H" + frame.right());
    for (TimeAxis.Tick tick : TimeAxis.ticks(plot.slots, plot.zone, frame.columns() / 70)) {
      double x =
          Math.floor(frame.x(plot.slots.fraction((double) tick.second()) * frame.columns())) + 0.5;
      rule(svg, "axis", x, frame.bottom(), "v5");
      double inside = Math.min(x, width - 5 - pixels(tick.label()) / 2.0);
      text(svg, "class=\"dim\" text-anchor=\"middle\"", inside, frame.bottom() + 20, tick.label());
    }
  }

  private void data(StringBuilder svg) {
    // The highest first, so that the spikes of the others show in front of it.
    IntStream.range(0, plot.bands.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -highest(plot.bands.get(i))))
        .forEach(i -> band(svg, i));
    for (int i = 0; i < plot.bands.size() && plot.layers.isEmpty(); i++) {
      lines(svg, i);
    }
    if (!plot.layers.isEmpty()) {
      spikes(svg);
      layers(svg);
    }
  }

  private static double highest(Trace band) {
    return Arrays.stream(band.max).filter(Double::isFinite).max().orElse(0);
  }

  /** Bands that overlap would blend to grey, so several get a faint fill and a firm outline. */
  private void band(StringBuilder svg, int index) {
    Trace band = plot.bands.get(index);
    boolean grey = plot.colorsLines() || !plot.layers.isEmpty();
    String path =
        new SvgPaths(frame, band::has, plot.quantity.isSampled()).area(band.min, band.max);
    String opacity =
        plot.bands.size() > 1
            ? "fill-opacity=\".12\" stroke-opacity=\".85\""
            : grey ? "opacity=\".25\"" : "opacity=\".35\"";
    area(svg, "class=\"band\" " + opacity, grey ? Plot.NO_GROUP : index, path);
  }

  private void spikes(StringBuilder svg) {
    List<double[]> edges = IntStream.range(0, frame.columns()).mapToObj(plot::spikeEdges).toList();
    for (int i = 0; i < plot.layers.size(); i++) {
      int layer = i;
      double[] lower = edges.stream().mapToDouble(column -> column[layer]).toArray();
      double[] upper = edges.stream().mapToDouble(column -> column[layer + 1]).toArray();
      SvgPaths paths = new SvgPaths(frame, x -> upper[x] > lower[x], /* sampled= */ false);
      area(svg, "class=\"spike\" opacity=\".6\"", layer, paths.area(lower, upper));
    }
  }

  /** The stroke keeps a spike of one column visible at any scale. */
  private static void area(StringBuilder svg, String attributes, int group, String path) {
    svg.append("<path " + attributes + " fill=\"" + color(group) + "\" stroke=\"" + color(group))
        .append("\" stroke-width=\".8\" stroke-linejoin=\"round\" d=\"" + path + "\"/>\n");
  }

  private void lines(StringBuilder svg, int band) {
    for (int i = 0; i < plot.lineNames.size(); i++) {
      double[] values = plot.bands.get(band).lines.get(i);
      SvgPaths paths =
          new SvgPaths(frame, x -> !Double.isNaN(values[x]), plot.quantity.isSampled());
      svg.append("<path class=\"" + plot.lineNames.get(i) + "\" fill=\"none\" stroke=\"")
          .append(color(plot.colorsLines() ? i : band) + "\" stroke-width=\"1.6\"")
          .append(plot.colorsLines() || i == 0 ? "" : " stroke-dasharray=\"" + DASHES.get(i) + "\"")
          .append(" stroke-linejoin=\"round\" stroke-linecap=\"round\" d=\"")
          .append(paths.line(values) + "\"/>\n");
    }
  }

  private void layers(StringBuilder svg) {
    double[] lower = new double[frame.columns()];
    for (int i = 0; i < plot.layers.size(); i++) {
      Trace layer = plot.layers.get(i);
      double[] upper = lower.clone();
      for (int column = 0; column < upper.length; column++) {
        upper[column] += layer.mean[column];
      }
      svg.append("<path class=\"layer\" fill=\"" + color(i) + "\" d=\"")
          .append(
              new SvgPaths(frame, layer::has, /* sampled= */ false).area(lower, upper) + "\"/>\n");
      lower = upper;
    }
  }

  /** Roughly how wide a name is in any sans-serif font. */
  private static int pixels(String name) {
    int narrow = (int) name.chars().filter(c -> "fijlrt.,:/-| ".indexOf(c) >= 0).count();
    int wide = (int) name.chars().filter(c -> "mwMW".indexOf(c) >= 0).count();
    return CHAR_PIXELS * Text.width(name) + 3 * (wide - narrow);
  }

  private static String fit(String text, int pixels, int charPixels) {
    return Text.fit(Text.printable(text), Math.max(2, pixels / charPixels));
  }

  private static void rule(StringBuilder svg, String style, double x, double y, String stroke) {
    svg.append("<path class=\"" + style + "\" d=\"M" + px(x) + "," + px(y) + stroke + "\"/>");
  }

  private static void text(StringBuilder svg, String attributes, double x, double y, String text) {
    svg.append("<text " + attributes + " x=\"" + px(x) + "\" y=\"" + px(y) + "\">")
        .append(Text.xml(text))
        .append("</text>\n");
  }
}
