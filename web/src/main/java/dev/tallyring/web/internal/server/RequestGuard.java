package dev.tallyring.web.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import dev.tallyring.web.internal.api.RequestException;
import java.net.URI;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may ask, and how much they may send. Immutable.
 *
 * <p>Without a token, being on this machine is the only credential. A web page elsewhere can borrow
 * it from a browser, by pointing a name of its own at 127.0.0.1; its requests then carry that name,
 * so only loopback's names are answered. With a token any name will do, as behind a proxy, since a
 * browser gives credentials only to the name that they were typed for.
 */
public final class RequestGuard {
  private static final int MAX_URL_CHARS = 8_192;
  private static final int MAX_HEADER_CHARS = 32_768;
  private static final Pattern LOOPBACK =
      Pattern.compile(
          "(localhost|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1])(:\\d{1,5})?",
          Pattern.CASE_INSENSITIVE);

  private final byte @Nullable [] token;

  public RequestGuard(@Nullable String token) {
    this.token = token == null ? null : token.getBytes(UTF_8);
  }

  /** Throws a {@link RequestException}, which quotes nothing of the request, unless all is well. */
  public void check(String method, URI target, Headers headers) {
    checkSize(target, headers);
    // Other methods are refused as such, by the explorer.
    if ((method.equals("GET") || method.equals("HEAD")) && hasBody(headers)) {
      throw new RequestException(413, "A request may have no body.");
    }
    List<String> hosts = headers.getOrDefault("Host", List.of());
    if (hosts.size() != 1) {
      throw new RequestException(400, "A request needs one Host header.");
    }
    if (token == null && !LOOPBACK.matcher(hosts.get(0)).matches()) {
      throw new RequestException(
          403, "Without a token, the explorer answers only to localhost, 127.0.0.1 and [::1].");
    }
    if ("cross-site".equals(headers.getFirst("Sec-Fetch-Site")) && !target.getPath().equals("/")) {
      throw new RequestException(403, "Other sites may link to the page, and to nothing else.");
    }
    // How long isEqual takes depends on the length of its first argument alone.
    if (token != null && !MessageDigest.isEqual(offered(headers), token)) {
      throw new RequestException(
          401, "Give the token: as the password, with any user name, or as a bearer token.");
    }
  }

  private static boolean hasBody(Headers headers) {
    String length = headers.getFirst("Content-Length");
    return headers.containsKey("Transfer-Encoding") || (length != null && !length.equals("0"));
  }

  private static void checkSize(URI target, Headers headers) {
    if (target.toString().length() > MAX_URL_CHARS) {
      throw new RequestException(414, "A URL may have " + MAX_URL_CHARS + " characters.");
    }
    int chars = 0;
    for (Map.Entry<String, List<String>> header : headers.entrySet()) {
      for (String value : header.getValue()) {
        chars += header.getKey().length() + value.length();
      }
    }
    if (chars > MAX_HEADER_CHARS) {
      throw new RequestException(431, "The headers may have " + MAX_HEADER_CHARS + " characters.");
    }
  }

  private static byte[] offered(Headers headers) {
    String authorization = headers.getFirst("Authorization");
    String[] words = (authorization == null ? "" : authorization).split(" +", 2);
    String credentials = words[words.length - 1];
    String secret =
        switch (words[0].toLowerCase(Locale.ROOT)) {
          case "bearer" -> credentials;
          case "basic" -> passwordOf(credentials);
          default -> "";
        };
    return secret.getBytes(UTF_8);
  }

  private static String passwordOf(String credentials) {
    try {
      String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
