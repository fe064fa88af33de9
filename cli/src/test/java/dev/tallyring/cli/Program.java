package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Another system's program that a test has started, and its HTTP interface on loopback. */
final class Program implements AutoCloseable {
  private static final Pattern VALUE = Pattern.compile("\"value\":\\[[^,]+,\"([^\"]+)\"]");

  private final HttpClient http =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private final ProcessBuilder launch;
  private final Path log;
  private final String address;
  private Process process;

  /** Starts a command in a folder. {@code ADDRESS} in it stands for a free port on loopback. */
  Program(Path folder, String command) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getAllByName("127.0.0.1")[0])) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    List<String> words = Cli.words(command.replace("ADDRESS", address));
    log = folder.resolve(Path.of(words.get(0)).getFileName() + ".log");
    launch =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    process = launch.start();
  }

  /** Starts a command of Tallyring's in a process of its own. */
  static Program tallyring(Path folder, String command) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return new Program(
        folder,
        "'%s' -XX:TieredStopAtLevel=1 -cp '%s' %s %s"
            .formatted(java, System.getProperty("java.class.path"), Main.class.getName(), command));
  }

  /** Starts it again, at the same address. */
  void restart() throws IOException {
    process = launch.start();
  }

  /** Ends it at once. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Asks it to end, and waits until it has. */
  void stop() {
    process.destroy();
    process.onExit().join();
  }

  String url(String path) {
    return "http://" + address + path;
  }

  /** Waits until it has printed this text, for about a minute at most. */
  void awaitOutput(String text) throws Exception {
    for (int tries = 0;
        tries < 3_000 && process.isAlive() && !Files.readString(log).contains(text);
        tries++) {
      Thread.sleep(20);
    }
    assertThat(Files.readString(log)).contains(text);
  }

  /** Skips the test if a program is not installed, or fails it where CI has promised them all. */
  static void require(String name) {
    boolean installed =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory, name)));
    String absent = name + " is not on the PATH";
    assumeTrue(installed || System.getenv("TALLYRING_REQUIRE_PROGRAMS") != null, absent);
    assertThat(installed).as(absent).isTrue();
  }

  void awaitSuccess() throws Exception {
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(process.exitValue()).as(Files.readString(log)).isZero();
  }

  /** Asks for a path until it answers with this text, for about a minute at most. */
  void await(String path, String text) throws Exception {
    String answer = "";
    for (int tries = 0; tries < 600 && process.isAlive(); tries++) {
      try {
        answer = send(request(path)).body();
        if (answer.contains(text)) {
          return;
        }
      } catch (IOException e) {
        answer = e.toString();
      }
      Thread.sleep(100);
    }
    throw new AssertionError(path + " answered " + answer + "\n" + Files.readString(log));
  }

  void post(String path, Path body) throws Exception {
    HttpResponse<String> response =
        send(request(path).POST(HttpRequest.BodyPublishers.ofFile(body)));
    assertThat(response.statusCode()).as(response.body()).isBetween(200, 299);
  }

  /** The path of a PromQL query at an epoch second. */
  static String query(String promQl, long second) {
    return "/api/v1/query?time=" + second + "&query=" + URLEncoder.encode(promQl, UTF_8);
  }

  /** The one value of a PromQL query. */
  double value(String promQl, long second) throws Exception {
    String answer = send(request(query(promQl, second))).body();
    List<String> values = VALUE.matcher(answer).results().map(value -> value.group(1)).toList();
    assertThat(values).as("%s: %s", promQl, answer).hasSize(1);
    return Double.parseDouble(values.get(0));
  }

  /** As {@link #value}, which must be a whole number. */
  long count(String promQl, long second) throws Exception {
    double value = value(promQl, second);
    assertThat(value).as(promQl).isEqualTo(Math.rint(value));
    return (long) value;
  }

  @Override
  public void close() {
    kill();
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url(path)))
        .version(HttpClient.Version.HTTP_1_1)
        .timeout(Duration.ofMinutes(1));
  }

  private HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
