package dev.tallyring.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tallyring.store.Store;
import dev.tallyring.web.internal.api.RequestException;
import dev.tallyring.web.internal.server.ExchangePool;
import dev.tallyring.web.internal.server.RequestGuard;
import dev.tallyring.web.internal.server.UrlParameters;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Serves an {@link Explorer} on the JDK's HTTP server, until it is closed.
 *
 * <pre>{@code
 * ExplorerServer server = ExplorerServer.start(store, 8259);
 * }</pre>
 *
 * <p>It listens on loopback unless it is given a token, and its threads are daemons. Any thread may
 * call it.
 */
public final class ExplorerServer implements AutoCloseable {
  /** The port that a server takes unless it is given another. */
  public static final int DEFAULT_PORT = 8259;

  private static final int LARGE_BYTES = 1_000_000;
  private static final int LARGE_ANSWERS_AT_ONCE = 4;
  private static final int BACKLOG = 128;

  /** The JDK copies each write whole, so a large body goes in pieces. */
  private static final int WRITE_BYTES = 1 << 16;

  private final Explorer explorer;
  private final RequestGuard guard;
  private final HttpServer server;
  private final ExchangePool pool;
  private final URI uri;

  /** Bounds the heap that slow clients can keep. */
  private final Semaphore largeAnswers = new Semaphore(LARGE_ANSWERS_AT_ONCE);

  private ExplorerServer(Builder settings) throws IOException {
    explorer = settings.explorer;
    guard = new RequestGuard(settings.token);
    server = HttpServer.create(new InetSocketAddress(settings.address, settings.port), BACKLOG);
    pool = new ExchangePool(settings.clientTimeout);
    uri = uriOf(settings.address, server.getAddress().getPort());
    server.createContext("/", this::serve);
    server.setExecutor(pool);
    pool.runAsDaemon(server::start);
  }

  /**
   * Serves a store's explorer on loopback.
   *
   * @param port 0 takes a free one
   * @throws UncheckedIOException if the port is taken
   */
  public static ExplorerServer start(Store store, int port) {
    return builder(Explorer.of(store)).port(port).start();
  }

  /** Starts to set up a server with other settings than the defaults. */
  public static Builder builder(Explorer explorer) {
    return new Builder(explorer);
  }

  /** Where the page is, as seen from this machine. It holds no token. */
  public URI uri() {
    return uri;
  }

  /** Ends the requests under way, and gives back the port and the threads. Not the store. */
  @Override
  public void close() {
    server.stop(0);
    pool.close();
  }

  private static URI uriOf(InetAddress address, int port) {
    InetAddress reachable =
        address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
    String host = reachable.getHostAddress();
    return URI.create(
        "http://"
            + (reachable instanceof Inet6Address ? "[" + host + "]" : host)
            + ":"
            + port
            + "/");
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      ExplorerResponse response = pool.offTheClock(() -> answer(exchange));
      if (response.body().length < LARGE_BYTES) {
        send(exchange, response);
      } else if (largeAnswers.tryAcquire()) {
        try {
          send(exchange, response);
        } finally {
          largeAnswers.release();
        }
      } else {
        send(
            exchange,
            ExplorerResponse.error(503, "Other large answers are being sent. Try again."));
      }
    }
  }

  private ExplorerResponse answer(HttpExchange exchange) {
    URI target = exchange.getRequestURI();
    try {
      guard.check(exchange.getRequestMethod(), target, exchange.getRequestHeaders());
      return explorer.handle(
          exchange.getRequestMethod(),
          target.getRawPath().substring(1),
          UrlParameters.parse(target.getRawQuery()));
    } catch (RequestException e) {
      return ExplorerResponse.error(e.status(), String.valueOf(e.getMessage()));
    }
  }

  private static void send(HttpExchange exchange, ExplorerResponse response) throws IOException {
    byte[] body = response.body();
    response.headers().forEach(exchange.getResponseHeaders()::set);
    // On a connection that stays open, Nagle's algorithm holds a body back for 40 ms, and the JDK
    // turns that off only for the whole process.
    exchange.getResponseHeaders().set("Connection", "close");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.getResponseHeaders().set("Content-Length", Integer.toString(body.length));
      exchange.sendResponseHeaders(response.status(), -1);
      return;
    }
    exchange.sendResponseHeaders(response.status(), body.length);
    try (OutputStream out = exchange.getResponseBody()) {
      for (int at = 0; at < body.length; at += WRITE_BYTES) {
        out.write(body, at, Math.min(WRITE_BYTES, body.length - at));
      }
    }
  }

  /** Settings for a server. For one thread. */
  public static final class Builder {
    private final Explorer explorer;
    private InetAddress address = InetAddress.getLoopbackAddress();
    private int port = DEFAULT_PORT;
    private @Nullable String token;
    private Duration clientTimeout = Duration.ofSeconds(20);

    private Builder(Explorer explorer) {
      this.explorer = Objects.requireNonNull(explorer);
    }

    /** The port; 0 takes a free one. By default {@link #DEFAULT_PORT}. */
    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /** The address to listen on. By default loopback; any other needs a {@link #token}. */
    public Builder bind(InetAddress address) {
      this.address = Objects.requireNonNull(address);
      return this;
    }

    /**
     * The secret that each request must give: as a bearer token, or as the password of basic
     * authentication, for which a browser asks.
     *
     * @throws IllegalArgumentException unless it is visible ASCII, without spaces
     */
    public Builder token(String token) {
      if (!token.matches("[!-~]+")) {
        throw new IllegalArgumentException(
            "A token is one word of visible ASCII characters, such as \"openssl rand -hex 16\" makes.");
      }
      this.token = token;
      return this;
    }

    /**
     * How long a client may take to send its request, and again to take the answer. By default 20
     * seconds.
     */
    public Builder clientTimeout(Duration limit) {
      if (limit.isNegative() || limit.isZero()) {
        throw new IllegalArgumentException("A timeout must be positive, not " + limit + ".");
      }
      this.clientTimeout = limit;
      return this;
    }

    /**
     * Starts to serve.
     *
     * @throws IllegalArgumentException if the address is not loopback and there is no token
     * @throws UncheckedIOException if the port is taken, or the address is not this machine's
     */
    public ExplorerServer start() {
      String host = address.getHostAddress();
      if (token == null && !address.isLoopbackAddress()) {
        throw new IllegalArgumentException(
            "On " + host + " other machines could read the store, so that needs a token.");
      }
      try {
        return new ExplorerServer(this);
      } catch (IOException e) {
        throw new UncheckedIOException(
            "Cannot listen on port " + port + " of " + host + ": " + e.getMessage() + ".", e);
      }
    }
  }
}
