package dev.tallyring.spring;

import static dev.tallyring.spring.Application.await;
import static dev.tallyring.spring.Application.sum;
import static dev.tallyring.spring.Application.withoutServer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.store.Counter;
import dev.tallyring.store.Metric;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The properties, and what the starter does when the directory cannot be had. */
@Timeout(240)
@ExtendWith(OutputCaptureExtension.class)
class StarterTest {
  @TempDir Path folder;
  private Path directory;

  @BeforeEach
  void nameTheDirectory() {
    directory = folder.resolve("metrics");
  }

  private RetentionPolicy policy() {
    try (Store store = Store.openReadOnly(directory);
        Snapshot snapshot = store.snapshot()) {
      return snapshot.retentionPolicy();
    }
  }

  @Test
  void canBeTurnedOff() {
    try (Application app = withoutServer(directory, "tallyring.enabled=false")) {
      assertThat(app.context.getBeanNamesForType(Store.class)).isEmpty();
    }
    assertThat(directory).doesNotExist();
  }

  @Test
  void takesItsPropertiesAndKeepsThemOverASlip(CapturedOutput log) {
    try (Application app =
        withoutServer(
            directory,
            "tallyring.retention.seconds=30d",
            "tallyring.retention.minutes=1y",
            "tallyring.retention-by-metric[jvm.*].seconds=12h",
            "tallyring.max-size=2.5GB",
            "tallyring.max-series=5000",
            "tallyring.exclude=cache.*,secret")) {
      MeterRegistry meters = app.bean(MeterRegistry.class);
      List.of("cache.gets", "secret", "secrets").forEach(name -> meters.counter(name).increment());
      assertThat(app.bean(Store.class).health().maxSeries()).isEqualTo(5_000);
      try (Snapshot snapshot = app.bean(Store.class).snapshot()) {
        assertThat(snapshot.metrics().stream().map(Metric::name))
            .contains("secrets")
            .doesNotContain("cache.gets", "secret");
      }
      assertThat(app.bean(PrometheusMeterRegistry.class).scrape()).contains("cache_gets_total 1.0");
    }
    RetentionPolicy policy = policy();
    assertThat(policy.of("orders").seconds()).isEqualTo(Duration.ofDays(30));
    assertThat(policy.of("jvm.threads.live").seconds()).isEqualTo(Duration.ofHours(12));
    assertThat(policy.of("jvm.threads.live").minutes()).isEqualTo(Duration.ofDays(366));
    assertThat(policy.maxBytes()).isEqualTo(2_500_000_000L);

    withoutServer(
            directory,
            "tallyring.retention.seconds=a month",
            "tallyring.max-size=lots",
            "tallyring.max-series=many",
            "tallyring.forward.url=not a url")
        .close();
    assertThat(policy()).isEqualTo(policy);
    assertThat(log)
        .contains("tallyring.retention is ignored", "tallyring.max-size is ignored")
        .contains("tallyring.max-series is ignored", "Nothing is forwarded");
  }

  @Test
  void staysWithinAGigabyteAndLogsTheStoresErrors(CapturedOutput log) throws Exception {
    try (Application app = withoutServer(directory, "tallyring.max-series=100")) {
      for (int user = 0; user < 200; user++) {
        app.bean(MeterRegistry.class).counter("logins", "user", "u" + user).increment();
      }
      await(() -> log.getAll().matches("(?s).*WARN[^\n]*dev.tallyring[^\n]*series.*"));
    }
    assertThat(policy().maxBytes()).isEqualTo(1_000_000_000L);
  }

  @Test
  void waitsForAHeldDirectoryAndLosesNothingMeanwhile() throws Exception {
    Application old = withoutServer(directory);
    try (old;
        Application next = withoutServer(directory)) {
      MeterRegistry meters = next.bean(MeterRegistry.class);
      old.bean(MeterRegistry.class).counter("orders").increment(1);
      meters.counter("orders").increment(10);
      meters.timer("checkout").record(Duration.ofMillis(250));
      next.bean(Store.class).spans("jobs").addAt(1_000_000, 1_003_000);
      assertThatThrownBy(next.bean(Store.class)::snapshot)
          .isInstanceOf(StoreException.class)
          .hasMessageContaining("not open yet");

      old.close();
      await(() -> next.bean(StoreKeeper.class).ifOpened().isPresent());
      meters.counter("orders").increment(100);
      meters.counter("orders", "late", "yes").increment(1_000);
    }
    assertThat(sum(directory, "orders")).isEqualTo(1_111);
    assertThat(sum(directory, "jobs")).isEqualTo(3);
    assertThat(onlyRow("checkout.seconds").getDouble(Aggregate.MAX)).isEqualTo(0.25);
  }

  private Row onlyRow(String metric) {
    try (Store store = Store.openReadOnly(directory)) {
      return Query.of(metric).aggregate(Aggregate.MAX).first(store).orElseThrow();
    }
  }

  @Test
  void saysSoIfTheWaitCostEvents() throws Exception {
    Store old = Store.open(directory);
    try (old;
        StoreKeeper keeper = StoreKeeper.start("metrics", () -> Store.open(directory))) {
      Counter flood = DeferredStore.of(keeper).counter("flood");
      for (int i = 0; i < EarlyEvents.CAPACITY + 5; i++) {
        flood.increment();
      }
      old.close();
      await(() -> keeper.ifOpened().isPresent());
    }
    assertThat(sum(directory, "flood")).isEqualTo(EarlyEvents.CAPACITY);
    assertThat(onlyRow("flood").exactness()).isEqualTo(Exactness.EVENTS_DROPPED);
  }

  @Test
  void warnsOfADirectoryThatCannotBeWritten(CapturedOutput log) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");
    try (Application app = withoutServer(file.resolve("metrics"))) {
      app.bean(MeterRegistry.class).counter("orders").increment();
      assertThat(app.bean(PrometheusMeterRegistry.class).scrape()).contains("orders_total 1.0");
    }
    assertThat(log.getAll()).containsPattern("WARN.*No metrics are stored until .*file/metrics");
  }

  @Test
  void leavesAnApplicationItsOwnStore() {
    new ApplicationContextRunner()
        .withConfiguration(AutoConfigurations.of(TallyringAutoConfiguration.class))
        .withPropertyValues("tallyring.directory=" + directory)
        .withBean(Store.class, () -> Store.open(directory))
        .run(
            context ->
                assertThat(context).hasSingleBean(Store.class).doesNotHaveBean(StoreKeeper.class));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void forwardsToAReceiver(boolean tokenInFile, CapturedOutput log) throws Exception {
    List<Headers> received = new CopyOnWriteArrayList<>();
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/write",
        exchange -> {
          exchange.getRequestBody().readAllBytes();
          received.add(exchange.getRequestHeaders());
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    receiver.start();
    try (Application app =
        withoutServer(
            directory,
            "tallyring.forward.url=http://127.0.0.1:" + receiver.getAddress().getPort() + "/write",
            "spring.main.lazy-initialization=" + tokenInFile,
            "tallyring.forward.step=1s",
            "tallyring.forward.labels.instance=a",
            "tallyring.forward.headers.X-Scope-OrgID=shop",
            tokenInFile
                ? "tallyring.forward.bearer-token-file="
                    + Files.writeString(folder.resolve("token"), "s3cret\n")
                : "tallyring.forward.bearer-token=s3cret")) {
      app.bean(Store.class).counter("orders").increment();
      await(() -> !received.isEmpty());
      ForwarderKeeper forwarding = app.bean(ForwarderKeeper.class);
      await(() -> forwarding.health().orElseThrow().sentSamples() > 0);
      assertThat(HealthReport.of(app.bean(StoreKeeper.class), forwarding).details())
          .containsKey("forwardLagSeconds");
    } finally {
      receiver.stop(0);
    }
    assertThat(received.get(0).getFirst("Authorization")).isEqualTo("Bearer s3cret");
    assertThat(received.get(0).getFirst("X-Scope-OrgID")).isEqualTo("shop");
    assertThat(folder.resolve("metrics.forward")).exists();
    assertThat(log).doesNotContain("s3cret");
  }
}
