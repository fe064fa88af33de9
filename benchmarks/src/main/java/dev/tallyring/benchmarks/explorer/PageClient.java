package dev.tallyring.benchmarks.explorer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.benchmarks.data.Range;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the requests with which the page draws a chart. A status other than 200 throws. */
public record PageClient(URI explorer) {
  private static final Pattern FIRST_PEAK =
      Pattern.compile("\"peaks\":\\[\\{[^}]*\"value\":(\\d+)");

  /** The value of the chart's first peak, or 0. An empty {@code label} splits nothing. */
  public long view(Range range, String label) {
    get("catalog");
    get("labels?selector=" + WebStore.METRIC);
    String plot =
        get(
            ("plot?columns=1000&selector=" + WebStore.METRIC)
                + between(range)
                + (label.isEmpty() ? "" : "&by=" + label));
    get("query?agg=sum,rate&selector=" + WebStore.METRIC + between(range));
    Matcher peak = FIRST_PEAK.matcher(plot);
    return peak.find() ? Long.parseLong(peak.group(1)) : 0;
  }

  private static String between(Range range) {
    return "&from=" + range.fromSecond() + "&to=" + range.toSecond();
  }

  private String get(String route) {
    try (InputStream body = explorer.resolve("api/" + route).toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
