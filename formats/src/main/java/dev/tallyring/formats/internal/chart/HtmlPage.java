package dev.tallyring.formats.internal.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One page that holds a chart, its values and its peaks, and loads nothing. */
public final class HtmlPage {
  private static final int LINE_DIGITS = 4;

  private HtmlPage() {}

  /** The page for a drawing. Any thread may call it. */
  public static String of(SvgChart chart) {
    Plot plot = chart.plot;
    Map<String, String> parts =
        Map.of(
            "title",
            Text.xml(plot.title),
            "chart",
            chart.draw(),
            "lines",
            String.join("</th><th>", plot.lineNames),
            "peaks",
            peaks(plot),
            "data",
            data(plot, chart.frame));
    // In one pass, so that users' text is never taken for a placeholder.
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(template())
        .replaceAll(
            name -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(name.group(1)))));
  }

  private static String peaks(Plot plot) {
    if (plot.marks.isEmpty()) {
      return "";
    }
    StringBuilder table =
        new StringBuilder("<table><caption>Top peaks, one for each hill</caption>\n<thead><tr>");
    table.append("<th class=\"n\">Rank</th><th class=\"n\">Value</th><th>Start</th><th>For</th>");
    table.append(plot.bands.size() > 1 ? "<th>Series</th>" : "");
    table.append("<th>Exact</th></tr></thead><tbody>\n");
    for (int rank = 0; rank < plot.marks.size(); rank++) {
      Plot.Mark mark = plot.marks.get(rank);
      Peak peak = mark.peak();
      String series = plot.seriesOf(mark);
      table
          .append("<tr data-column=\"" + plot.slots.slotOf(mark.second()) + "\" tabindex=\"0\">")
          .append("<td class=\"n\">" + (rank + 1) + "</td>")
          .append("<td class=\"n\"><b>" + Numbers.grouped(peak.value()) + "</b></td>")
          .append("<td>" + Times.iso(peak.start(), plot.zone) + "</td>")
          .append(
              "<td>"
                  + Times.length(Duration.between(peak.start(), peak.end()).toSeconds())
                  + "</td>")
          .append(series == null ? "" : "<td>" + Text.xml(series) + "</td>")
          .append(
              "<td>"
                  + (peak.exact() ? "yes" : "no: " + peak.exactness().reason())
                  + "</td></tr>\n");
    }
    return table.append("</tbody></table>").toString();
  }

  /** What the script shows under the pointer, spelled here so that no browser's locale matters. */
  private static String data(Plot plot, Viewport frame) {
    TimeColumns slots = plot.slots;
    StringJoiner traces = new StringJoiner(",\n", "[", "]");
    for (int i = plot.layers.size() - 1; i >= 0; i--) {
      traces.add(trace(plot.layers.get(i), SvgChart.color(i)));
    }
    for (int i = 0; i < plot.bands.size(); i++) {
      traces.add(
          trace(plot.bands.get(i), SvgChart.color(plot.layers.isEmpty() ? i : Plot.NO_GROUP)));
    }
    String periods =
        array(
            slots.count(),
            i ->
                Text.json(
                    plot.clock(slots.startSecond(i))
                        + ", for "
                        + Times.length(slots.endSecond(i) - slots.startSecond(i))));
    return "{\"left\":"
        + frame.left()
        + ",\"right\":"
        + frame.right()
        + ",\"top\":"
        + frame.top()
        + ",\"bottom\":"
        + frame.bottom()
        + ",\n\"periods\":"
        + periods
        + ",\n\"traces\":"
        + traces
        + "}";
  }

  private static String trace(Trace trace, String color) {
    return "{\"name\":"
        + Text.json(Text.printable(trace.name))
        + ",\"color\":\""
        + color
        + "\",\"cells\":"
        + array(trace.mean.length, column -> cells(trace, column))
        + "}";
  }

  private static String cells(Trace trace, int column) {
    StringJoiner cells = new StringJoiner("\",\"", "[\"", "\"]");
    for (double[] line : trace.lines) {
      cells.add(Double.isNaN(line[column]) ? "–" : Numbers.rounded(line[column], LINE_DIGITS));
    }
    for (double value : new double[] {trace.min[column], trace.max[column]}) {
      cells.add(Double.isNaN(value) ? "–" : Numbers.grouped(value));
    }
    return cells.add(trace.exactness[column] == Exactness.EXACT ? "" : "~").toString();
  }

  private static String array(int size, IntFunction<String> item) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (int i = 0; i < size; i++) {
      array.add(item.apply(i));
    }
    return array.toString();
  }

  private static String template() {
    try (InputStream page =
        Objects.requireNonNull(HtmlPage.class.getResourceAsStream("page.html"))) {
      return new String(page.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
