package dev.tallyring.web;

import static dev.tallyring.web.Requests.answer;
import static dev.tallyring.web.Requests.assertRefused;
import static dev.tallyring.web.Requests.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The handler: its public routes, its files and its limits. */
@Timeout(120)
class ExplorerTest {
  private static final long START = 1_709_251_200; // 2024-03-01

  private Store store;
  private Explorer explorer;

  @BeforeEach
  void record(@TempDir Path directory) {
    store = Stores.at(START + 7_200, directory);
    for (long second = START; second < START + 7_200; second++) {
      store.counter("web", "status", "200").addAt(second * 1_000, 2);
    }
    store.counter("web", "status", "503").addAt((START + 4_000) * 1_000, 90);
    explorer = Explorer.of(store);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void answersAsTheCommandsDo() {
    JsonNode rows = answer(explorer, "api/query?selector=web&by=status&step=1h&agg=sum&agg=max");
    assertThat(rows.findValuesAsText("sum")).containsExactly("7200", "7200", "0", "90");
    assertThat(rows.findValuesAsText("max")).containsExactly("2", "2", "0", "90");
    assertThat(answer(explorer, "api/peaks?selector=web&top=1").findValuesAsText("start"))
        .containsExactly("2024-03-01T01:06:40Z");
    assertThat(answer(explorer, "api/runs?selector=web&above=2").findValuesAsText("max"))
        .containsExactly("92");
    assertThat(answer(explorer, "api/explain?selector=web").at("/0/selector").asText())
        .isEqualTo("web{status=\"503\"}");
    assertThat(answer(explorer, "api/info").findValuesAsText("metric")).containsExactly("web");
  }

  @Test
  void givesRowsAsCsv() {
    ExplorerResponse csv =
        get(explorer, "api/query?selector=web&last=1m&to=now&agg=sum&format=csv");
    assertThat(csv.contentType()).startsWith("text/csv");
    assertThat(new String(csv.body(), UTF_8))
        .isEqualTo("start,end,sum,exact\n2024-03-01T01:59:00Z,2024-03-01T02:00:00Z,120,true\n");
  }

  @ParameterizedTest
  @CsvSource({
    "api/query, 400, selector is missing",
    "api/query?selector=web{, 400, needs a label",
    "api/query?selector=wbe, 404, no metric \"wbe\"",
    "api/query?selector=web&by=host, 404, no label \"host\"",
    "api/query?selector=web&step=soon, 400, not a duration",
    "api/query?selector=web&step=1h&step=1d, 400, given twice",
    "api/query?selector=web&from=2025-03-01T08:30:00+01:00, 400, write %2B",
    "api/query?selector=web&zone=+05:45, 400, write %2B",
    "api/query?selector=web&agg=ohlc, 400, is a counter",
    "api/query?selector=web&follow, 400, no option \"follow\"",
    "api/query?selector=web&output=answer.csv, 400, no option \"output\"",
    "api/info?store=elsewhere, 400, no option \"store\"",
    "api/delete?selector=web, 404, no such route",
    "api/plot?selector=web&from=9&to=9, 400, before",
    "api/plot?selector=web&from=0&to=9&columns=2001, 400, to 2000",
    "api/plot?selector=web&from=0&to=999999999999, 400, year 9999",
  })
  void namesTheCauseOfAWrongRequest(String target, int status, String cause) {
    assertRefused(get(explorer, target), status, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PUT", "DELETE", "OPTIONS", "TRACE"})
  void onlyReads(String method) {
    ExplorerResponse response = explorer.handle(method, "api/info", Map.of());
    assertRefused(response, 405, "only reads");
    assertThat(response.headers()).containsEntry("Allow", "GET, HEAD");
  }

  @Test
  void servesEveryFileOfThePage() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/dev/tallyring/web/page"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        ExplorerResponse response = get(explorer, name.equals("index.html") ? "" : name);
        assertThat(response.body()).as(name).isEqualTo(Files.readAllBytes(file));
        assertThat(response.headers().get("Content-Security-Policy"))
            .startsWith("default-src 'none'; script-src 'self';")
            .doesNotContain("unsafe");
      }
    }
    assertThat(new String(get(explorer, "uplot.js").body(), UTF_8)).contains("uPlot as default");
    assertThat(new String(explorer.pageAt("a\"b").body(), UTF_8)).contains("\"./a%22b/main.js\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../Explorer.class", "../page/main.js", "/main.js", "tallyring.manifest"})
  void servesNoOtherFile(String path) {
    assertRefused(get(explorer, path), 404, "nothing at this address");
  }

  @Test
  void limitsRowsBytesAndParameters() {
    String seconds = "api/query?selector=web&agg=sum&step=1s&from=" + START + "&to=";
    assertThat(answer(explorer, seconds + (START + 100_000))).hasSize(100_000);
    assertRefused(get(explorer, seconds + (START + 100_001)), 422, "100,000 rows");
    assertRefused(get(explorer, seconds + "9999-01-01"), 422, "100,000 rows");

    store.counter("wide", "text", "x".repeat(200)).addAt(START * 1_000, 1);
    String wide = "api/query?selector=wide&by=text&step=1s&to=" + (START + 90_000);
    assertRefused(get(explorer, wide), 422, "16 MB");
    assertRefused(get(explorer, "api/query?selector=" + "w".repeat(8_192)), 414, "8192");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query?",
        "query?timeout=1h&",
        "peaks?",
        "runs?above=1&",
        "explain?",
        "info?",
        "labels?",
        "plot?from=0&to=9&",
        "parts?at=0&"
      })
  void stopsAPatternThatWouldRunForYears(String route) {
    store.counter("slow", "text", "a".repeat(100)).addAt(START * 1_000, 1);
    String target = "api/" + route + "selector=slow{text=~\"(.*a){30}b\"}";
    assertRefused(get(explorer.timeout(Duration.ofMillis(50)), target), 503, "may take 50 ms");
  }

  @Test
  void namesTheAskersOwnTimeoutIfThatRanOut() {
    store.counter("slow", "text", "a".repeat(100)).addAt(START * 1_000, 1);
    String target = "api/query?timeout=1s&selector=slow{text=~\"(.*a){30}b\"}";
    assertRefused(get(explorer.timeout(Duration.ofMinutes(1)), target), 503, "than 1000 ms");
  }

  @Test
  void runsFourQuestionsAtOnceAndRefusesThosePastTheQueue() throws Exception {
    Semaphore started = new Semaphore(0);
    Semaphore gate = new Semaphore(0);
    Runnable wait =
        () -> {
          started.release();
          gate.acquireUninterruptibly();
        };
    Explorer held =
        Explorer.of(Stores.watched(Store.class, store, "snapshot", wait))
            .timeout(Duration.ofMinutes(2));
    ExecutorService clients = Executors.newCachedThreadPool();
    CompletionService<ExplorerResponse> responses = new ExecutorCompletionService<>(clients);
    try {
      for (int client = 0; client < 49; client++) {
        var unused = responses.submit(() -> get(held, "api/info"));
      }
      ExplorerResponse first = responses.take().get();
      assertRefused(first, 503, "busy");
      assertThat(first.headers()).containsKey("Retry-After");
      started.acquire(4);
      assertThat(started.tryAcquire(100, TimeUnit.MILLISECONDS)).isFalse();
      assertThat(get(held, "").status()).isEqualTo(200);
      gate.release(48);
      for (int client = 0; client < 48; client++) {
        assertThat(responses.take().get().status()).isEqualTo(200);
      }
    } finally {
      gate.release(49);
      clients.shutdown();
    }
  }

  @Test
  void saysWhyThereIsNoStore() {
    Explorer early =
        Explorer.of(
            () -> {
              throw new StoreException("Not \"open\" yet.");
            });
    assertThat(get(early, "").status()).isEqualTo(200);
    assertRefused(get(early, "api/info"), 503, "Not \"open\" yet.");
    store.close();
    assertRefused(get(explorer, "api/info"), 503, "closed");
  }

  @Test
  void completesLabelsAndValues() {
    for (int page = 0; page < 150; page++) {
      store.counter("web", "status", "404", "page", "/P" + page).addAt(START * 1_000, 1);
    }
    assertThat(names("selector=web")).isEqualTo(List.of("page", "status"));
    assertThat(names("selector=web{page=\"\"}&label=status")).isEqualTo(List.of("200", "503"));
    assertThat(names("selector=web&label=page&contains=p149")).isEqualTo(List.of("/P149"));
    JsonNode many = answer(explorer, "api/labels?selector=web{status=404}&label=page");
    assertThat(many.get("names")).hasSize(100);
    assertThat(many.get("more").asInt()).isEqualTo(50);
  }

  private List<String> names(String parameters) {
    return answer(explorer, "api/labels?" + parameters)
        .get("names")
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }
}
