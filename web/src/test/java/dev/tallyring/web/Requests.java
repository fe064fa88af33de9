package dev.tallyring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tallyring.web.internal.server.UrlParameters;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Asks an explorer, with no server. */
final class Requests {
  static final ObjectMapper JSON = new ObjectMapper();

  private Requests() {}

  static ExplorerResponse get(Explorer explorer, String target) {
    String[] halves = target.split("\\?", 2);
    return explorer.handle(
        "GET", halves[0], UrlParameters.parse(halves.length > 1 ? halves[1] : null));
  }

  static JsonNode json(ExplorerResponse response) {
    assertThat(response.contentType()).isEqualTo("application/json");
    try {
      return JSON.readTree(response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode answer(Explorer explorer, String target) {
    ExplorerResponse response = get(explorer, target);
    assertThat(response.status()).as(() -> json(response).toString()).isEqualTo(200);
    return json(response);
  }

  static void assertRefused(ExplorerResponse response, int status, String cause) {
    assertThat(json(response).path("error").asText()).contains(cause);
    assertThat(response.status()).isEqualTo(status);
  }
}
