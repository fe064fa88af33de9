package dev.tallyring.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.store.Store;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A running Boot application that has the starter, on loopback. */
final class Application implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final ConfigurableApplicationContext context;

  @EnableAutoConfiguration
  @RestController
  static class Shop implements SmartLifecycle {
    final CountDownLatch entered = new CountDownLatch(1);
    private final CountDownLatch stopping = new CountDownLatch(1);

    @GetMapping("/hello")
    String hello() {
      return "hello";
    }

    /** Ends only once the application has begun to stop. */
    @GetMapping("/last")
    String last() throws InterruptedException {
      entered.countDown();
      stopping.await();
      return "last";
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
      stopping.countDown();
    }

    @Override
    public boolean isRunning() {
      return stopping.getCount() > 0;
    }
  }

  Application(WebApplicationType type, Path directory, String... properties) {
    // Boot 4's health module is on this class path only to be compiled against.
    String ofBoot4 =
        String.join(
            ",",
            ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.startsWith("org.springframework.boot.health."))
                .toList());
    context =
        new SpringApplicationBuilder(Shop.class)
            .web(type)
            .registerShutdownHook(false)
            .properties(
                "server.address=127.0.0.1",
                "server.port=0",
                "spring.main.banner-mode=off",
                "spring.autoconfigure.exclude=" + ofBoot4,
                "logging.level.root=warn",
                "management.endpoint.health.show-details=always",
                "management.metrics.use-global-registry=false",
                "tallyring.directory=" + directory)
            .properties(properties)
            .run();
  }

  static Application withoutServer(Path directory, String... properties) {
    return new Application(WebApplicationType.NONE, directory, properties);
  }

  <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  HttpResponse<String> get(String target) {
    return send("local.server.port", target).join();
  }

  CompletableFuture<HttpResponse<String>> send(String portProperty, String target) {
    URI uri =
        URI.create(
            "http://127.0.0.1:" + context.getEnvironment().getProperty(portProperty) + target);
    return HTTP.sendAsync(
        HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    context.close();
  }

  static long sum(Path directory, String selector) {
    try (Store store = Store.openReadOnly(directory)) {
      return Query.of(selector)
          .aggregate(Aggregate.SUM)
          .first(store)
          .orElseThrow()
          .getLong(Aggregate.SUM);
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - deadline).as("time past the deadline").isNegative();
      Thread.sleep(20);
    }
  }
}
