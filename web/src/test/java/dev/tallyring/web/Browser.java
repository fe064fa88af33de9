package dev.tallyring.web;

import static dev.tallyring.web.Requests.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A headless Chromium, worked through ChromeDriver by the few WebDriver commands that it takes. */
final class Browser implements AutoCloseable {
  static final String ENTER = "\uE007";

  /** Long, since the machine may be busy. A wait ends as soon as what it waits for is there. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String session;

  private Browser(Process driver) {
    this.driver = driver;
  }

  /** Skips the test where there is no browser, unless TALLYRING_REQUIRE_PROGRAMS is set. */
  static Browser start(Path scratch) throws IOException {
    String chromium = find("chromium");
    Path log = scratch.resolve("driver.log");
    Browser browser =
        new Browser(
            new ProcessBuilder(find("chromedriver"), "--port=0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
    try {
      browser.connect(log, chromium, scratch.resolve("profile"));
      return browser;
    } catch (RuntimeException | Error e) {
      browser.kill();
      throw e;
    }
  }

  private static String find(String program) {
    String found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(directory -> Path.of(directory, program))
            .filter(Files::isExecutable)
            .map(Path::toString)
            .findFirst()
            .orElse(null);
    assumeTrue(found != null || System.getenv("TALLYRING_REQUIRE_PROGRAMS") != null);
    assertThat(found).as(program + " on the PATH").isNotNull();
    return found;
  }

  private void connect(Path log, String chromium, Path profile) {
    Matcher port = Pattern.compile("successfully on port (\\d+)\\.").matcher("");
    await(() -> assertThat(port.reset(contentOf(log.toFile(), UTF_8)).find()).isTrue());
    String flags =
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
            + " --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1400,1000";
    List<String> args = new ArrayList<>(List.of(flags.split(" ")));
    args.add("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    args.add("--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      args.add("--no-sandbox"); // Chromium does not start as root with one.
    }
    Map<String, Object> wanted =
        Map.of(
            "goog:chromeOptions", Map.of("binary", chromium, "args", args),
            "goog:loggingPrefs", Map.of("browser", "WARNING"));
    session = "http://127.0.0.1:" + port.group(1) + "/session";
    session +=
        "/"
            + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .get("sessionId")
                .asText();
  }

  void open(String url) {
    post("/url", Map.of("url", url));
  }

  void resize(int width) {
    post("/window/rect", Map.of("width", width, "height", 1_000));
  }

  void reload() {
    post("/refresh", Map.of());
  }

  /**
   * The value of a JavaScript expression, in which {@code $0} is the first element that matches.
   */
  JsonNode evaluate(String css, String expression) {
    String script = "const $0 = document.querySelector(arguments[0]); return " + expression;
    return post("/execute/sync", Map.of("script", script, "args", List.of(css)));
  }

  /** The text that is shown in the first element that matches, if any. */
  String text(String css) {
    return evaluate(css, "$0?.checkVisibility() ? $0.innerText : ''").asText();
  }

  /** Waits until the page is drawn, and an element's text has these parts. */
  void awaitText(String css, String... parts) {
    await(
        () -> {
          assertThat(text(css)).as(css).contains(parts);
          assertThat(evaluate("main", "$0.ariaBusy").asText()).isEqualTo("false");
        });
  }

  void click(String css) {
    double[] at = pointIn(css, 0.5);
    mouse(
        moveTo(at),
        Map.of("type", "pointerDown", "button", 0),
        Map.of("type", "pointerUp", "button", 0));
  }

  /** Points at a share of an element's width. */
  void hover(String css, double share) {
    mouse(moveTo(pointIn(css, share)));
  }

  void drag(String css, double fromShare, double toShare) {
    mouse(
        moveTo(pointIn(css, fromShare)),
        Map.of("type", "pointerDown", "button", 0),
        moveTo(pointIn(css, toShare)),
        Map.of("type", "pointerUp", "button", 0));
  }

  void type(String keys) {
    List<Map<String, String>> strokes = new ArrayList<>();
    for (int i = 0; i < keys.length(); i++) {
      strokes.add(Map.of("type", "keyDown", "value", keys.substring(i, i + 1)));
      strokes.add(Map.of("type", "keyUp", "value", keys.substring(i, i + 1)));
    }
    act("key", strokes);
  }

  /** The console's errors and warnings since the last call. */
  List<String> complaints() {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  private double[] pointIn(String css, double share) {
    JsonNode box =
        evaluate(css, "$0.scrollIntoView({block: 'nearest'}), $0.getBoundingClientRect().toJSON()");
    return new double[] {
      box.get("x").asDouble() + share * box.get("width").asDouble(),
      box.get("y").asDouble() + box.get("height").asDouble() / 2
    };
  }

  private static Map<String, Object> moveTo(double[] point) {
    return Map.of("type", "pointerMove", "x", Math.round(point[0]), "y", Math.round(point[1]));
  }

  private void mouse(Object... actions) {
    act("pointer", List.of(actions));
  }

  private void act(String device, List<?> actions) {
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", device, "id", device, "actions", actions))));
  }

  /** Repeats some assertions until they hold. */
  static void await(Runnable assertions) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        assertions.run();
        return;
      } catch (AssertionError e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
      }
    }
  }

  private JsonNode post(String command, Object body) {
    return send("POST", command, JSON.valueToTree(body).toString());
  }

  private JsonNode send(String method, String command, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(session + command))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    try {
      HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
      return JSON.readTree(response.body()).get("value");
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Lets Chromium quit by itself, so that it has stopped writing when its profile is deleted. */
  @Override
  public void close() {
    try {
      send("DELETE", "", "");
    } finally {
      kill();
    }
  }

  private void kill() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }
}
