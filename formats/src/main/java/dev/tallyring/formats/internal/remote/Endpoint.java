package dev.tallyring.formats.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.internal.output.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** A receiver's URL. It makes single requests, and says what came of them. For one thread. */
public final class Endpoint implements AutoCloseable {
  static final String URL_REMEDY =
      "Check the URL: /api/v1/write for VictoriaMetrics and for Prometheus, which needs"
          + " --web.enable-remote-write-receiver, and /api/v1/push for Mimir.";
  private static final int MAX_PORT = 65_535;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int READ_BODY_BYTES = 16_384;
  private static final int SHOWN_BODY_CHARS = 300;

  /** What came of a request. */
  enum Verdict {
    TAKEN,
    /** Something in the request will never be taken. */
    BAD_SAMPLES,
    /** No request will be taken until the URL, a secret or the receiver changes. */
    BAD_SETTINGS,
    /** The receiver was not reached, or asked for a pause. */
    TRY_AGAIN,
    /** It failed in a way that leaves open whether it took the samples. */
    UNKNOWN
  }

  /** The sentence holds no secret. */
  record Attempt(Verdict verdict, String sentence, Duration retryAfter) {}

  private final URI url;
  private final RequestHeaders headers;
  private final HttpClient client;

  /** Without the query, which may hold a secret. */
  private final String shownUrl;

  /** Reads the secrets once, so that a missing one fails here. */
  public Endpoint(URI url, RequestHeaders headers, @Nullable SSLContext tls) throws IOException {
    this.url = url;
    this.headers = headers.copy();
    shownUrl = url.getScheme() + "://" + url.getRawAuthority() + url.getRawPath();
    this.headers.applyTo(HttpRequest.newBuilder(url));
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(TIMEOUT.dividedBy(3));
    client = (tls == null ? builder : builder.sslContext(tls)).build();
  }

  /** Refuses a URL that cannot be used, without quoting it. */
  public static void check(URI url) {
    if (!List.of("http", "https").contains(String.valueOf(url.getScheme()))
        || url.getHost() == null) {
      throw new IllegalArgumentException(
          "The URL must start with http:// or https:// and a host, as in"
              + " http://localhost:9090/api/v1/write.");
    } else if (url.getPort() > MAX_PORT) {
      throw new IllegalArgumentException("The URL's port can be at most " + MAX_PORT + ".");
    } else if (url.getRawUserInfo() != null) {
      throw new IllegalArgumentException(
          "The URL holds a user or a password, which others could see. Give them apart.");
    }
  }

  Attempt post(byte[] body) throws InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(url);
    try {
      headers.applyTo(request);
    } catch (IOException e) {
      return new Attempt(Verdict.TRY_AGAIN, String.valueOf(e.getMessage()), Duration.ZERO);
    }
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    Future<HttpResponse<Void>> response =
        client.sendAsync(
            request.POST(HttpRequest.BodyPublishers.ofByteArray(body)).build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> keep(part, answer)));
    try {
      // Unlike a request's own timeout, this also ends a body that stalls.
      return judge(response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS), answer.toString(UTF_8));
    } catch (ExecutionException e) {
      boolean unsent = e.getCause() instanceof ConnectException;
      return unreachable(unsent ? Verdict.TRY_AGAIN : Verdict.UNKNOWN, describe(e.getCause()));
    } catch (TimeoutException e) {
      return unreachable(
          Verdict.UNKNOWN, "it did not answer in " + TIMEOUT.toSeconds() + " seconds");
    } finally {
      response.cancel(true);
    }
  }

  /** From Java 21 the client's threads end here, and before that when it is collected. */
  @Override
  public void close() {
    if (client instanceof AutoCloseable closeable) {
      try {
        closeable.close();
      } catch (Exception e) {
        throw new IllegalStateException("The HTTP client declares no such failure.", e);
      }
    }
  }

  private static void keep(Optional<byte[]> part, ByteArrayOutputStream answer) {
    if (part.isPresent() && answer.size() < READ_BODY_BYTES) {
      answer.writeBytes(part.get());
    }
  }

  private Attempt judge(HttpResponse<Void> response, String body) {
    int status = response.statusCode();
    if (status / 100 == 2) {
      return new Attempt(Verdict.TAKEN, "", Duration.ZERO);
    }
    String said = Text.fit(Text.printable(headers.redact(body).strip()), SHOWN_BODY_CHARS);
    String answered =
        shownUrl + " answered " + status + (said.isEmpty() ? "." : ": \"" + said + "\".");
    if (status >= 500 || status == 429) {
      Duration wait = retryAfter(response.headers().firstValue("Retry-After").orElse("0"));
      return new Attempt(status == 429 ? Verdict.TRY_AGAIN : Verdict.UNKNOWN, answered, wait);
    }
    return List.of(400, 409, 413, 422).contains(status)
        ? new Attempt(Verdict.BAD_SAMPLES, answered, Duration.ZERO)
        : new Attempt(Verdict.BAD_SETTINGS, answered + " " + remedy(status), Duration.ZERO);
  }

  private static String remedy(int status) {
    if (status / 100 == 3) {
      return "Redirects are not followed, since they would pass secrets on. Give the final URL.";
    } else if (status == 401 || status == 403) {
      return "Check the token or password, and any header that names the tenant.";
    }
    return URL_REMEDY;
  }

  /** The header is a number of seconds, or a date. */
  private static Duration retryAfter(String header) {
    if (header.matches("\\d{1,15}")) {
      return Duration.ofSeconds(Long.parseLong(header));
    }
    try {
      Instant time = ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant();
      return Duration.between(Instant.now(), time);
    } catch (DateTimeException e) {
      return Duration.ZERO;
    }
  }

  private Attempt unreachable(Verdict verdict, String why) {
    String sentence = "Cannot reach " + shownUrl + ": " + Text.printable(headers.redact(why)) + ".";
    return new Attempt(verdict, sentence, Duration.ZERO);
  }

  private static String describe(@Nullable Throwable failure) {
    if (failure instanceof SSLException) {
      return ("TLS failed (" + failure.getMessage() + "). Check that the receiver speaks HTTPS,")
          + " and trust its authority if that is a private one";
    } else if (failure instanceof ConnectException) {
      return "its host is unknown, or nothing listens there";
    }
    return failure == null || failure.getMessage() == null ? "" + failure : failure.getMessage();
  }
}
