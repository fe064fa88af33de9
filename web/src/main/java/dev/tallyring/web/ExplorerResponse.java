package dev.tallyring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.HashMap;
import java.util.Map;

/** What an {@link Explorer} answers: all that a server has to send. */
public final class ExplorerResponse {
  /** The headers that every response has. They keep a browser from running or fetching more. */
  public static final Map<String, String> SECURITY_HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private static final String CONTENT_TYPE = "Content-Type";

  private final int status;
  private final Map<String, String> headers;
  private final byte[] body;

  private ExplorerResponse(int status, Map<String, String> headers, byte[] body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  static ExplorerResponse of(int status, String contentType, byte[] body) {
    return new ExplorerResponse(status, SECURITY_HEADERS, body)
        .withHeader(CONTENT_TYPE, contentType);
  }

  static ExplorerResponse error(int status, String sentence) {
    String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(sentence));
    ExplorerResponse response =
        of(status, "application/json", ("{\"error\": \"" + quoted + "\"}\n").getBytes(UTF_8));
    return switch (status) {
      case 401 -> response.withHeader("WWW-Authenticate", "Basic realm=\"Tallyring\"");
      case 503 -> response.withHeader("Retry-After", "1");
      default -> response;
    };
  }

  ExplorerResponse withHeader(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new ExplorerResponse(status, Map.copyOf(more), body);
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  /** All headers but the length, by name. */
  public Map<String, String> headers() {
    return headers;
  }

  /** The {@code Content-Type} among the {@link #headers}. */
  public String contentType() {
    return headers.getOrDefault(CONTENT_TYPE, "");
  }

  /** The body, which is never empty. The array is this response's own, and is not copied. */
  public byte[] body() {
    return body;
  }
}
