package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;

/**
 * A remote write receiver on loopback, with a decoder of its own. Like Prometheus, it refuses a
 * whole request for one sample that is out of order. Closing it fails if the protocol was broken.
 */
final class MockReceiver implements AutoCloseable {
  static final long STALE_BITS = 0x7ff0000000000002L;

  /** The series reads as in the OpenMetrics export, with its labels sorted. */
  record Point(String series, long second, double value) {}

  record Request(Headers headers, List<Point> points, long nanos) {}

  /** An answer to give in place of the usual one. If it {@code stores}, the samples are kept. */
  record Scripted(int status, Map<String, String> headers, String body, boolean stores) {}

  final List<Request> requests = new CopyOnWriteArrayList<>();
  final Queue<Scripted> script = new ConcurrentLinkedQueue<>();
  volatile Predicate<Point> refuses = point -> false;
  volatile int maxPoints = Integer.MAX_VALUE;

  private final Map<String, NavigableMap<Long, Double>> stored = new TreeMap<>();
  private final List<Throwable> faults = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  MockReceiver() throws IOException {
    this(HttpServer.create(loopback(), 0));
  }

  private MockReceiver(HttpServer server) {
    this.server = server;
    server.createContext("/", this::handle);
    server.start();
  }

  static MockReceiver secure(SSLContext tls) throws IOException {
    HttpsServer server = HttpsServer.create(loopback(), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    return new MockReceiver(server);
  }

  URI url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return URI.create(scheme + "://127.0.0.1:" + server.getAddress().getPort() + "/api/v1/write");
  }

  void answer(int status, String... header) {
    Map<String, String> headers = header.length == 0 ? Map.of() : Map.of(header[0], header[1]);
    script.add(new Scripted(status, headers, "", false));
  }

  synchronized Map<String, NavigableMap<Long, Double>> all() {
    Map<String, NavigableMap<Long, Double>> copy = new TreeMap<>();
    stored.forEach((series, points) -> copy.put(series, new TreeMap<>(points)));
    return copy;
  }

  synchronized NavigableMap<Long, Double> of(String series) {
    return new TreeMap<>(stored.getOrDefault(series, new TreeMap<>()));
  }

  double last(String series) {
    return of(series).isEmpty() ? Double.NaN : of(series).lastEntry().getValue();
  }

  @Override
  public void close() {
    server.stop(0);
    assertThat(faults).isEmpty();
  }

  private static InetSocketAddress loopback() throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Scripted answer = answerTo(exchange);
      answer.headers.forEach(exchange.getResponseHeaders()::add);
      byte[] body = answer.body.getBytes(UTF_8);
      exchange.sendResponseHeaders(answer.status, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    } catch (RuntimeException | AssertionError e) {
      faults.add(e);
    }
  }

  private Scripted answerTo(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getRequestHeaders();
    assertThat(exchange.getRequestMethod()).isEqualTo("POST");
    assertThat(headers.getFirst("Content-Encoding")).isEqualTo("snappy");
    assertThat(headers.getFirst("Content-Type")).isEqualTo("application/x-protobuf");
    assertThat(headers.getFirst("X-Prometheus-Remote-Write-Version")).isEqualTo("0.1.0");
    assertThat(headers.getFirst("User-Agent")).startsWith("tallyring/");
    List<Point> points = decode(unsnap(exchange.getRequestBody().readAllBytes()));
    requests.add(new Request(headers, points, System.nanoTime()));
    Scripted scripted = script.poll();
    if (scripted != null && !scripted.stores) {
      return scripted;
    }
    int status = points.size() > maxPoints ? 413 : store(points) ? 204 : 400;
    return scripted != null ? scripted : new Scripted(status, Map.of(), "", true);
  }

  private synchronized boolean store(List<Point> points) {
    Map<String, Long> latest = new HashMap<>();
    for (Point point : points) {
      Long before = latest.put(point.series, point.second);
      assertThat(before == null || before < point.second).as("%s is in order", point).isTrue();
      var last = stored.containsKey(point.series) ? stored.get(point.series).lastEntry() : null;
      boolean inOrder =
          last == null
              || last.getKey() < point.second
              || last.equals(Map.entry(point.second, point.value));
      if (!inOrder || refuses.test(point)) {
        return false;
      }
    }
    points.forEach(
        it -> stored.computeIfAbsent(it.series, s -> new TreeMap<>()).put(it.second, it.value));
    return true;
  }

  private static List<Point> decode(ByteBuffer request) {
    List<Point> points = new ArrayList<>();
    while (request.hasRemaining()) {
      ByteBuffer series = nested(request, 1);
      StringJoiner braces = new StringJoiner(",", "{", "}").setEmptyValue("");
      String name = "";
      for (String previous = ""; series.get(series.position()) >> 3 == 1; ) {
        ByteBuffer label = nested(series, 1);
        String key = UTF_8.decode(nested(label, 1)).toString();
        String value = UTF_8.decode(nested(label, 2)).toString();
        assertThat(key.compareTo(previous) > 0 && !value.isEmpty()).as(key).isTrue();
        previous = key;
        if (key.equals("__name__")) {
          name = value;
        } else {
          braces.add(key + "=\"" + value + '"');
        }
      }
      while (series.hasRemaining()) {
        ByteBuffer sample = nested(series, 2);
        long bits = sample.get() == 9 ? sample.getLong() : -1;
        long millis = sample.get() == 16 ? varint(sample) : -1;
        double value = Double.longBitsToDouble(bits);
        assertThat(millis % 1_000 == 0 && (!Double.isNaN(value) || bits == STALE_BITS)).isTrue();
        points.add(new Point(name + braces, millis / 1_000, value));
      }
    }
    return points;
  }

  private static ByteBuffer nested(ByteBuffer in, int field) {
    if (in.get() != field * 8 + 2) {
      throw new AssertionError("Field " + field + " was expected.");
    }
    int length = (int) varint(in);
    in.position(in.position() + length);
    return in.slice(in.position() - length, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer unsnap(byte[] block) {
    ByteBuffer in = ByteBuffer.wrap(block);
    ByteBuffer out = ByteBuffer.allocate((int) varint(in));
    while (in.hasRemaining()) {
      int tag = in.get() & 0xff;
      int upper = tag >> 2;
      if (tag % 4 == 0) {
        for (int left = 1 + (upper < 60 ? upper : little(in, upper - 59)); left > 0; left--) {
          out.put(in.get());
        }
        continue;
      }
      int distance =
          tag % 4 == 1 ? (tag >> 5 << 8) + little(in, 1) : little(in, tag % 4 == 2 ? 2 : 4);
      for (int left = tag % 4 == 1 ? 4 + upper % 8 : 1 + upper; left > 0; left--) {
        out.put(out.get(out.position() - distance));
      }
    }
    assertThat(out.hasRemaining()).isFalse();
    return out.flip();
  }

  private static int little(ByteBuffer in, int bytes) {
    return bytes == 0 ? 0 : (in.get() & 0xff) + (little(in, bytes - 1) << 8);
  }

  private static long varint(ByteBuffer in) {
    byte next = in.get();
    return next >= 0 ? next : (next & 0x7f) + (varint(in) << 7);
  }
}
