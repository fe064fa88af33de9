package dev.tallyring.web.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the query of a URL. */
public final class UrlParameters {
  private UrlParameters() {}

  /** The values of each name, from the raw query of a {@link java.net.URI}. */
  public static Map<String, List<String>> parse(@Nullable String rawQuery) {
    Map<String, List<String>> parameters = new HashMap<>();
    for (String pair : rawQuery == null ? new String[0] : rawQuery.split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] halves = pair.split("=", 2);
        parameters
            .computeIfAbsent(URLDecoder.decode(halves[0], UTF_8), name -> new ArrayList<>())
            .add(halves.length == 1 ? "" : URLDecoder.decode(halves[1], UTF_8));
      }
    }
    return parameters;
  }
}
