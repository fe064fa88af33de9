package dev.tallyring.formats.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The headers of a request. Those of the user are read anew each time, so that a rotated token
 * takes effect, and all count as secret. For one thread at a time.
 */
public final class RequestHeaders {
  private static final Map<String, String> OF_PROTOCOL =
      Map.of(
          "Content-Encoding", "snappy",
          "Content-Type", "application/x-protobuf",
          "X-Prometheus-Remote-Write-Version", "0.1.0",
          "User-Agent", "tallyring/" + version());
  private static final Set<String> OF_CLIENT =
      Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");
  private static final String AUTHORIZATION = "Authorization";

  /** The value is {@code scheme} and the {@code encoding} of the secret. */
  private record Source(String scheme, Supplier<String> secret, UnaryOperator<String> encoding) {}

  private final Map<String, Source> sources = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> secrets = new ArrayList<>();

  public void add(String name, Supplier<String> value) {
    if (!name.matches("[\\w!#$%&'*+.^`|~-]+")) {
      // Not quoted, since a value may have been given in its place.
      throw new IllegalArgumentException(
          "A header's name may hold only letters, digits and dashes.");
    } else if (OF_CLIENT.contains(name.toLowerCase(Locale.ROOT))
        || OF_PROTOCOL.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException("The header " + name + " is the protocol's own.");
    }
    put(name, new Source("", value, UnaryOperator.identity()));
  }

  public void bearerToken(Supplier<String> token) {
    put(AUTHORIZATION, new Source("Bearer ", token, UnaryOperator.identity()));
  }

  public void basicAuth(String user, Supplier<String> password) {
    if (user.contains(":")) {
      throw new IllegalArgumentException(
          "A user's name cannot hold a colon. Give the password apart.");
    }
    UnaryOperator<String> encoding =
        secret -> Base64.getEncoder().encodeToString((user + ":" + secret).getBytes(UTF_8));
    put(AUTHORIZATION, new Source("Basic ", password, encoding));
  }

  /** The same sources, for another thread. */
  RequestHeaders copy() {
    RequestHeaders copy = new RequestHeaders();
    copy.sources.putAll(sources);
    return copy;
  }

  /** Sets all headers. Throws if a secret cannot be read or sent, without quoting it. */
  void applyTo(HttpRequest.Builder request) throws IOException {
    OF_PROTOCOL.forEach(request::header);
    secrets.clear();
    for (Map.Entry<String, Source> header : sources.entrySet()) {
      Source source = header.getValue();
      String secret;
      try {
        secret = source.secret.get();
      } catch (UncheckedIOException e) {
        throw new IOException(e.getMessage(), e);
      }
      String encoded = source.encoding.apply(secret);
      if (!encoded.chars().allMatch(c -> c >= ' ' && c <= '~')) {
        throw new IOException(
            "The value for the header " + header.getKey() + " must be one line of ASCII.");
      }
      secrets.addAll(List.of(secret, encoded, encoded.substring(encoded.lastIndexOf(' ') + 1)));
      request.header(header.getKey(), source.scheme + encoded);
    }
    secrets.removeIf(String::isEmpty);
    secrets.sort(Comparator.comparingInt(String::length).reversed());
  }

  /** Text of the receiver's without the last request's secrets, which some proxies echo. */
  String redact(String text) {
    String clean = text;
    for (String secret : secrets) {
      clean = clean.replace(secret, "***");
    }
    return clean;
  }

  private void put(String name, Source source) {
    if (sources.putIfAbsent(name, source) != null) {
      throw new IllegalArgumentException("The header " + name + " is set twice. Leave one out.");
    }
  }

  private static String version() {
    return Objects.requireNonNullElse(
        RequestHeaders.class.getPackage().getImplementationVersion(), "0.2");
  }
}
