package dev.tallyring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The server's guards, over sockets to a server that each test starts on loopback. */
@Timeout(120)
class ExplorerServerTest {
  private static final String LOCAL = "Host: localhost";
  private static final String LARGE = "GET /api/query?selector=web&step=1s&last=1d";

  private final List<Socket> sockets = new ArrayList<>();
  private Store store;
  private ExplorerServer server;

  @BeforeEach
  void start(@TempDir Path directory) {
    store = Store.open(directory);
    store.counter("web").add(5);
    server = ExplorerServer.start(store, 0);
  }

  @AfterEach
  void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    server.close();
    store.close();
  }

  private void restart(ExplorerServer.Builder settings) {
    server.close();
    server = settings.port(0).start();
  }

  private Socket send(String text) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setReceiveBufferSize(4_096);
    socket.setSoTimeout(60_000);
    socket.connect(new InetSocketAddress(server.uri().getHost(), server.uri().getPort()));
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private Socket request(String line, String... headers) throws IOException {
    return send(line + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n");
  }

  private String ask(String line, String... headers) throws IOException {
    return new String(request(line, headers).getInputStream().readAllBytes(), UTF_8);
  }

  private static String statusOf(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
  }

  @Test
  void answersGetAndHeadOnLoopback() throws IOException {
    assertThat(InetAddress.getByName(server.uri().getHost()).isLoopbackAddress()).isTrue();
    String target = " /api/query?selector=web%7Bx%3D%22%22%7D&agg=sum";
    String[] get = ask("GET" + target, LOCAL).split("\r\n\r\n", 2);
    assertThat(get[0]).startsWith("HTTP/1.1 200").containsIgnoringCase("Content-Security-Policy");
    assertThat(get[1]).containsPattern("\"sum\": ?5,");
    assertThat(ask("HEAD" + target, LOCAL))
        .containsIgnoringCase("Content-Length: " + get[1].length())
        .endsWith("\r\n\r\n");
    assertThat(ask("DELETE /api/info", LOCAL)).startsWith("HTTP/1.1 405");
  }

  @Test
  void answersOnlyToTheNamesOfLoopback() throws IOException {
    for (String host : List.of("localhost:9", "LOCALHOST", "127.0.0.1:80", "[::1]:80")) {
      assertThat(ask("GET /api/info", "Host: " + host)).as(host).startsWith("HTTP/1.1 200");
    }
    for (String host : List.of("site.test", "localhost.site.test", "127.0.0.1.site.test:80", "")) {
      assertThat(ask("GET /api/info", "Host: " + host)).as(host).startsWith("HTTP/1.1 403");
    }
    assertThat(ask("GET /", "Accept: */*")).startsWith("HTTP/1.1 400");
    assertThat(ask("GET /", LOCAL, "Host: site.test")).startsWith("HTTP/1.1 400");
  }

  @Test
  void letsOtherSitesLinkToThePageAlone() throws IOException {
    assertThat(ask("GET /", LOCAL, "Sec-Fetch-Site: cross-site")).startsWith("HTTP/1.1 200");
    assertThat(ask("GET /api/info", LOCAL, "Sec-Fetch-Site: cross-site"))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void needsATokenForAnyOtherAddress() throws IOException {
    ExplorerServer.Builder everywhere =
        ExplorerServer.builder(Explorer.of(store)).bind(InetAddress.getByAddress(new byte[4]));
    assertThatIllegalArgumentException()
        .isThrownBy(everywhere::start)
        .withMessageContaining("token");
    assertThatIllegalArgumentException().isThrownBy(() -> everywhere.token(""));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> everywhere.token("two words"))
        .withMessageNotContaining("two words");
  }

  @Test
  void takesTheTokenAsBearerOrPassword() throws IOException {
    restart(ExplorerServer.builder(Explorer.of(store)).token("s3:cret"));
    String basic = "Basic " + Base64.getEncoder().encodeToString("anyone:s3:cret".getBytes(UTF_8));
    for (String right : List.of("Bearer s3:cret", basic)) {
      assertThat(ask("GET /", "Host: site.test", "Authorization: " + right))
          .startsWith("HTTP/1.1 200");
    }
    for (String wrong :
        List.of("Bearer s3:cre", "Bearer s3:cret2", "Bearer", "Basic !", "s3:cret")) {
      assertThat(ask("GET /api/info", LOCAL, "Authorization: " + wrong))
          .startsWith("HTTP/1.1 401")
          .containsIgnoringCase("WWW-Authenticate: Basic")
          .doesNotContain("s3:cre");
    }
    assertThat(ask("GET /main.js", LOCAL)).startsWith("HTTP/1.1 401");
    assertThat(server.uri().toString()).doesNotContain("s3");
  }

  @Test
  void limitsTheSizeOfARequest() throws IOException {
    assertThat(statusOf(request("GET /?" + "x".repeat(8_200), LOCAL))).isEqualTo("414");
    assertThat(statusOf(request("GET /", LOCAL, "Cookie: " + "x".repeat(33_000)))).isEqualTo("431");
    assertThat(statusOf(request("GET /", LOCAL, "Content-Length: 1000000000"))).isEqualTo("413");
    assertThat(statusOf(request("GET /api/info?selector=%zz", LOCAL))).isEqualTo("400");
  }

  @Test
  void dropsAClientThatStopsHalfway() throws IOException {
    restart(ExplorerServer.builder(Explorer.of(store)).clientTimeout(Duration.ofMillis(200)));
    assertThat(send("GET / HTTP/1.1\r\nHo").getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void servesANewcomerAmongManySlowClients() throws Exception {
    restart(ExplorerServer.builder(Explorer.of(store)).clientTimeout(Duration.ofHours(1)));
    for (int round = 0; round < 10; round++) {
      for (int client = 0; client < 25; client++) {
        send("GET / HTTP/1.1\r\nHo");
      }
      assertThat(ask("GET /api/info", LOCAL)).startsWith("HTTP/1.1 200");
    }
    assertThat(sockets.get(0).getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void givesClientsThatDoNotReadNoSnapshotAndLittleHeap() throws IOException {
    AtomicInteger open = new AtomicInteger();
    Store counted =
        Stores.mapped(
            Store.class,
            store,
            "snapshot",
            open::incrementAndGet,
            snapshot ->
                Stores.watched(
                    Snapshot.class, (Snapshot) snapshot, "close", open::decrementAndGet));
    restart(
        ExplorerServer.builder(Explorer.of(counted).timeout(Duration.ofMinutes(1)))
            .clientTimeout(Duration.ofHours(1)));
    for (int client = 0; client < 4; client++) {
      assertThat(statusOf(request(LARGE, LOCAL))).isEqualTo("200");
    }
    assertThat(open).hasValue(0);
    assertThat(statusOf(request(LARGE, LOCAL))).isEqualTo("503");

    store.counter("web").add(2);
    store.sync();
    assertThat(ask("GET /api/query?selector=web&agg=sum", LOCAL)).containsPattern("\"sum\": ?7,");

    sockets.get(0).close();
    while (!statusOf(request(LARGE, LOCAL)).equals("200")) {
      assertThat(open).hasValue(0);
    }
  }

  @Test
  void usesDaemonThreadsAndGivesThemBack() throws Exception {
    server.close();
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    server = ExplorerServer.start(store, 0);
    send("GET / HTTP/1.1\r\nHo");
    assertThat(ask("GET /", LOCAL)).startsWith("HTTP/1.1 200");
    Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
    started.removeAll(before);
    assertThat(started).isNotEmpty().allMatch(Thread::isDaemon);

    int port = server.uri().getPort();
    assertThatThrownBy(() -> ExplorerServer.start(store, port))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("port " + port);
    server.close();
    for (Thread thread : started) {
      thread.join(60_000);
    }
    assertThat(started).noneMatch(Thread::isAlive);
  }
}
