package dev.tallyring.web.internal.api;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.store.Metric;
import java.io.IOException;
import java.util.List;

/** The metrics and the time. A live page asks this every second, so it reads no series. */
record CatalogRoute(String storeName) implements Route {
  /** A reader sees a second up to a flush after its end. Shown sooner, it would look like a dip. */
  private static final int SETTLING_SECONDS = 1;

  /** Where the seconds end that are whole by now. */
  static long settledSecond(Call call) {
    return call.options().now().getEpochSecond() - SETTLING_SECONDS;
  }

  @Override
  public List<Option<?>> options() {
    return List.of();
  }

  @Override
  public void answer(Call call, JsonGenerator json) throws IOException {
    json.writeStringField("store", storeName);
    json.writeNumberField("now", settledSecond(call));
    json.writeArrayFieldStart("metrics");
    for (Metric metric : call.snapshot().metrics()) {
      json.writeStartObject();
      json.writeStringField("name", metric.name());
      json.writeStringField("kind", metric.kind().toString());
      json.writeNumberField("first", metric.firstSecond());
      json.writeNumberField("last", metric.lastSecond());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
