package dev.tallyring.spring;

import static dev.tallyring.spring.Application.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.WebApplicationType.SERVLET;

import dev.tallyring.store.Store;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

/** The starter in web applications, beside the Prometheus registry. */
@Timeout(240)
class EndpointTest {
  private static final String EXPOSED =
      "management.endpoints.web.exposure.include=tallyring,prometheus";

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(names = {"SERVLET", "REACTIVE"})
  void servesTheExplorerBehindAContextPathAndCountsTheLastRequest(WebApplicationType type)
      throws Exception {
    CompletableFuture<HttpResponse<String>> last;
    try (Application app =
        new Application(
            type,
            directory,
            EXPOSED,
            "server.servlet.context-path=/shop",
            "spring.webflux.base-path=/shop")) {
      for (int i = 0; i < 7; i++) {
        assertThat(app.get("/shop/hello").body()).isEqualTo("hello");
      }
      String api = "/shop/actuator/tallyring/api/query?selector=http.server.requests";
      await(
          () ->
              app.get(api + "&by=uri&by=status&agg=sum&format=csv")
                  .body()
                  .matches("(?s).*/hello,200,[^\n]*,7,true.*"));
      assertThat(app.get("/shop/actuator/prometheus").body())
          .containsPattern("http_server_requests_seconds_count\\{.*uri=\"/hello\"} 7\n");

      HttpResponse<String> page = app.get("/shop/actuator/tallyring");
      assertThat(page.body()).contains("src=\"./tallyring/main.js\"");
      assertThat(page.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/html");
      assertThat(page.headers().firstValue("Content-Security-Policy")).isPresent();
      assertThat(app.get("/shop/actuator/tallyring/").body()).contains("src=\"./main.js\"");
      assertThat(
              app.get("/shop/actuator/tallyring/main.js")
                  .headers()
                  .firstValue("Content-Type")
                  .orElseThrow())
          .startsWith("text/javascript");
      HttpResponse<String> wrong = app.get(api + "&step=soon");
      assertThat(wrong.statusCode()).isEqualTo(400);
      assertThat(wrong.body()).startsWith("{\"error\": \"step:");
      assertThat(app.get("/shop/hello").headers().firstValue("Content-Security-Policy")).isEmpty();

      last = app.send("local.server.port", "/shop/last");
      app.bean(Application.Shop.class).entered.await();
    }
    assertThat(last.get().body()).isEqualTo("last");
    assertThat(Application.sum(directory, "http.server.requests{uri=\"/last\"}")).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SERVLET", "REACTIVE"})
  void followsTheManagementPortAndPaths(WebApplicationType type) {
    try (Application app =
        new Application(
            type,
            directory,
            EXPOSED,
            "management.server.port=0",
            "management.server.address=127.0.0.1",
            "management.endpoints.web.base-path=/admin",
            "management.endpoints.web.path-mapping.tallyring=history")) {
      HttpResponse<String> page = app.send("local.management.port", "/admin/history").join();
      assertThat(page.body()).contains("src=\"./history/main.js\"");
      assertThat(page.headers().firstValue("Content-Security-Policy")).isPresent();
      assertThat(app.send("local.management.port", "/admin/history/api/info").join().statusCode())
          .isEqualTo(200);
      assertThat(app.get("/admin/history/api/info").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void isHiddenUnlessExposedAndNeverTakesTheApplicationOutOfService() throws Exception {
    Store other = Store.open(directory);
    try (other;
        Application app = new Application(SERVLET, directory)) {
      assertThat(app.get("/actuator/tallyring").statusCode()).isEqualTo(404);
      assertThat(app.get("/actuator/tallyring/api/info").statusCode()).isEqualTo(404);

      HttpResponse<String> health = app.get("/actuator/health");
      assertThat(health.statusCode()).isEqualTo(200);
      assertThat(health.body())
          .startsWith("{\"status\":\"UP\"")
          .contains("\"tallyring\":{\"status\":\"UNKNOWN\"", "not open yet");

      other.close();
      await(() -> app.get("/actuator/health").body().contains("\"tallyring\":{\"status\":\"UP\""));
    }
  }
}
