package dev.tallyring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The page's own files. A request picks one from a fixed list, and never names a path. */
final class PageFiles {
  static final Set<String> OWN =
      Set.of(
          """
          api.js card.js chart.js controls.js dom.js figures.js filter.js icon.svg keys.js layers.js
          layout.css main.js meters.js metric.js moment.js overview.js paint.js range.js scale.js
          scenes.js selector.js share.js theme.css ticks.js time.js toolbar.js units.js view.js
          """
              .split("\\s"));

  private static final String WEBJAR = "META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> OF_WEBJAR =
      Map.of("uplot.js", WEBJAR + "uPlot.esm.js", "uplot.css", WEBJAR + "uPlot.min.css");

  private PageFiles() {}

  /** The page, which finds its files in a directory beside it or, if that is empty, its own. */
  static ExplorerResponse page(String directory) {
    ExplorerResponse page = read("index.html", own("index.html"));
    if (directory.isEmpty()) {
      return page;
    }
    String base = "\"./" + URLEncoder.encode(directory, UTF_8).replace("+", "%20") + "/";
    byte[] moved = new String(page.body(), UTF_8).replace("\"./", base).getBytes(UTF_8);
    return ExplorerResponse.of(page.status(), page.contentType(), moved);
  }

  static ExplorerResponse named(String name) {
    if (OWN.contains(name)) {
      return read(name, own(name));
    }
    String resource = OF_WEBJAR.get(name);
    return resource == null
        ? ExplorerResponse.error(404, "There is nothing at this address.")
        : read(name, PageFiles.class.getClassLoader().getResourceAsStream(resource));
  }

  private static @Nullable InputStream own(String name) {
    return PageFiles.class.getResourceAsStream("page/" + name);
  }

  private static ExplorerResponse read(String name, @Nullable InputStream resource) {
    if (resource == null) {
      return ExplorerResponse.error(500, name + " is missing from the class path.");
    }
    try (resource) {
      return ExplorerResponse.of(200, typeOf(name), resource.readAllBytes());
    } catch (IOException e) {
      return ExplorerResponse.error(500, name + " cannot be read: " + e.getMessage());
    }
  }

  private static String typeOf(String name) {
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "html" -> "text/html; charset=utf-8";
      case "css" -> "text/css; charset=utf-8";
      case "svg" -> "image/svg+xml";
      default -> "text/javascript; charset=utf-8";
    };
  }
}
