package dev.tallyring.web;

import static dev.tallyring.web.Browser.await;
import static dev.tallyring.web.Stores.DAY;
import static dev.tallyring.web.Stores.MARKUP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real Chromium, on a store that is read beside its writer. */
class BrowserTest {
  @SuppressWarnings(
      "TimeInStaticInitializer") // Live mode needs a year that ends at the real present.
  private static final long NOW = Instant.now().getEpochSecond();

  private static final long SPIKE_SECOND = NOW - 3 * DAY;
  private static final String PLOT = ".main > .chart .u-over";

  private static Browser browser;
  private static Store writer;
  private static Store reader;
  private static ExplorerServer server;

  @BeforeAll
  static void start(@TempDir Path scratch) throws IOException {
    browser = Browser.start(scratch);
    writer = Store.open(scratch.resolve("store"));
    Stores.loadYear(writer, NOW, SPIKE_SECOND);
    writer.counter(MARKUP, MARKUP, MARKUP).addAt(SPIKE_SECOND * 1_000, 3);
    writer.flush();
    reader = Store.openReadOnly(scratch.resolve("store"));
    server = serve(Explorer.of(reader));
  }

  private static ExplorerServer serve(Explorer explorer) {
    return ExplorerServer.builder(explorer.timeout(Duration.ofMinutes(1))).port(0).start();
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable started : new AutoCloseable[] {browser, server, reader, writer}) {
      if (started != null) {
        started.close();
      }
    }
  }

  @BeforeEach
  void leaveThePage() {
    browser.open("about:blank");
    browser.resize(1_400);
  }

  @AfterEach
  void hasNoComplaint() {
    assertThat(browser.complaints()).isEmpty();
  }

  private static void open(String view) {
    browser.open(server.uri() + "#zone=UTC&" + view);
  }

  private static String url() {
    return browser.evaluate("body", "location.href").asText();
  }

  private static String timeOfSpike(ZoneId zone) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(
        Instant.ofEpochSecond(SPIKE_SECOND).atZone(zone));
  }

  /** Where a second lies in the chart, from 0 to 1, if the URL has a range. */
  private static double shareOf(long second) {
    Matcher range = Pattern.compile("from=(\\d+)&to=(\\d+)").matcher(url());
    assertThat(range.find()).isTrue();
    long from = Long.parseLong(range.group(1));
    return (second + 0.5 - from) / (Long.parseLong(range.group(2)) - from);
  }

  @Test
  void zoomsFromAYearToOneSecondAndExplainsIt() {
    open("from=" + (NOW - 360 * DAY) + "&to=" + (NOW + 5 * DAY));
    browser.awaitText("[data-metric=web]", "peak 4,321/s");
    browser.click("[data-metric=web]");
    browser.awaitText(".caption", "12 hours a column", "kept only by the hour");

    for (int drags = 0; !browser.text(".resolution").startsWith("1 second"); drags++) {
      assertThat(drags).isLessThan(6);
      String before = browser.text(".resolution");
      double share = shareOf(SPIKE_SECOND);
      browser.drag(PLOT, share - 0.02, share + 0.02);
      await(() -> assertThat(browser.text(".resolution")).isNotEqualTo(before));
    }
    browser.hover(PLOT, shareOf(SPIKE_SECOND));
    String time = timeOfSpike(ZoneOffset.UTC);
    browser.awaitText(".tip", time, "4,321/s");

    browser.click(".peaks a");
    for (int load = 0; load < 2; load++) {
      browser.awaitText(".moment h1", "4,321/s", time);
      browser.awaitText(".parts", "503", "4,320/s", MARKUP);
      browser.awaitText(".findings", "took.seconds", "9.5 s", "usually");
      browser.reload();
    }
    browser.awaitText(".findings", "took.seconds");
    browser.hover(PLOT, shareOf(SPIKE_SECOND));
    browser.awaitText(".findings", "9.5 s at the cursor");

    browser.type("b");
    await(() -> assertThat(browser.text(".moment")).isEmpty());
  }

  @Test
  void seesALiveEventArrive() {
    open("selector=web&last=1y");
    browser.awaitText(".peaks", "4,321/s");
    browser.type("l");
    browser.awaitText(".resolution", "1 second");
    assertThat(browser.text(".peaks")).doesNotContain("777/s");
    writer.counter("web", "status", "418").add(777);
    browser.awaitText(".peaks", "777/s");
  }

  @Test
  void keepsMarkupAsText() {
    open("last=7d");
    browser.awaitText(".cards", MARKUP);
    browser.type("/onerror");
    await(() -> assertThat(browser.text(".cards")).doesNotContain("took"));
    browser.type(Browser.ENTER);
    browser.awaitText("h1", MARKUP);
    browser.awaitText(".peaks", "3/s");

    open("selector=web&last=7d&by=page");
    browser.awaitText(".legend", MARKUP, "other");
    browser.click(".legend a");
    browser.awaitText(".chip", MARKUP);
    browser.awaitText(".peaks", "4,320/s");
    assertThat(browser.evaluate("main img", "$0 === null").asBoolean()).isTrue();
    assertThat(browser.evaluate("body", "document.title").asText()).isEqualTo("web · Tallyring");
  }

  @Test
  void completesAFilterAndOffersTheRowsAndTheCommand() {
    open("selector=web&from=" + (SPIKE_SECOND - 5) + "&to=" + (SPIKE_SECOND + 5));
    browser.awaitText(".peaks", "4,321/s");
    browser.type("/sta");
    await(() -> assertThat(browser.text(".popup")).startsWith("status"));
    browser.type(Browser.ENTER + "5");
    await(() -> assertThat(browser.text(".popup")).isEqualTo("503"));
    browser.type(Browser.ENTER);
    browser.awaitText(".peaks", "4,320/s");

    browser.awaitText(".totals", "4,320", "432/s");

    String csv = browser.evaluate("a[download]", "fetch($0.href).then(r => r.text())").asText();
    assertThat(csv.lines()).hasSize(11).anyMatch(row -> row.contains(",4320,"));
    browser.type("c");
    browser.awaitText(
        "dialog[open]", "tallyring query STORE 'web{status=\"503\"}' --from ", "--step 1s");
  }

  @Test
  void saysWhichPeriodItsFiguresAreOf() {
    long day = (NOW - 100 * DAY) / DAY * DAY;
    open("selector=web&from=" + (day + 600) + "&to=" + (day + DAY - 600));
    browser.awaitText(".period", "00:10", "23:50");
    await(() -> assertThat(browser.text(".covered")).matches(".*00:00 – .*00:00"));
  }

  @Test
  void keepsNothingOfTheViewBeforeAnError() {
    open("selector=web&last=7d&at=" + SPIKE_SECOND);
    browser.awaitText(".moment h1", "4,321/s");
    browser.awaitText(".share", "CSV");
    open("selector=web%7Bstatus=999%7D&last=7d&at=" + SPIKE_SECOND);
    browser.awaitText(".message", "cannot be shown");
    browser.awaitText(".parts", "cannot be shown");
    assertThat(browser.text(".share")).isEmpty();
    assertThat(browser.text(".moment h1")).doesNotContain("4,321/s");
    assertThat(browser.complaints()).allMatch(line -> line.contains("status of 404"));
  }

  @Test
  void showsLatenciesYesterdayAndTheReasonForHatching() {
    open(
        "selector=took.seconds&yesterday=1&from="
            + (SPIKE_SECOND - 600)
            + "&to="
            + (SPIKE_SECOND + 600));
    browser.awaitText(".legend", "max", "p99", "p50", "a day before");
    browser.hover(".heat .u-over", 0.3);
    browser.awaitText(".heat .tip", "samples");

    long old = (NOW - 200 * DAY) / 3_600 * 3_600;
    open("selector=web&from=" + (old + 600) + "&to=" + (old + 1_200));
    browser.awaitText(".caption", "Not exact");
    browser.hover(PLOT, 0.5);
    browser.awaitText(".tip", "Not exact: this time is kept only by the hour");
  }

  @Test
  void keepsZoneAndThemeInTheUrlAndFitsANarrowWindow() {
    browser.resize(500);
    browser.open(
        server.uri()
            + "#zone=Asia/Kathmandu&theme=light&selector=web&by=page&last=7d&at="
            + SPIKE_SECOND);
    browser.awaitText(".moment h1", timeOfSpike(ZoneId.of("Asia/Kathmandu")));
    assertThat(browser.evaluate("html", "$0.scrollWidth - $0.clientWidth").asInt()).isZero();

    browser.type("t");
    await(() -> assertThat(url()).contains("theme=dark"));
    browser.reload();
    browser.awaitText(".peaks", "4,321/s");
    assertThat(browser.evaluate("html", "getComputedStyle($0).colorScheme").asText())
        .isEqualTo("dark");
  }

  @Test
  void namesTheCauseOfAnErrorAndRecovers() {
    open("selector=web&by=host");
    browser.awaitText(".message", "no label \"host\"");

    AtomicBoolean isOpen = new AtomicBoolean();
    Explorer late =
        Explorer.of(
            () -> {
              if (!isOpen.get()) {
                throw new StoreException("The store is still opening.");
              }
              return reader;
            });
    try (ExplorerServer own = serve(late)) {
      browser.open(own.uri() + "#selector=web&last=7d");
      browser.awaitText(".banner", "still opening");
      isOpen.set(true);
      browser.awaitText(".peaks", "4,321/s");
      assertThat(browser.text(".banner")).isEmpty();
    }
    assertThat(browser.complaints()).allMatch(line -> line.matches(".*status of (404|503).*"));
  }

  @Test
  void saysThatAStoreIsEmptyUntilItIsNot(@TempDir Path directory) {
    try (Store empty = Store.open(directory);
        ExplorerServer own = serve(Explorer.of(empty))) {
      browser.open(own.uri().toString());
      browser.awaitText("main", "no data yet");
      empty.counter("first").increment();
      browser.awaitText(".cards", "first");
      browser.open(own.uri() + "#selector=second");
      browser.awaitText("main", "no such metric");
    }
  }
}
