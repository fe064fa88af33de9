package dev.tallyring.web.internal.api;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Peaks;
import dev.tallyring.store.Selection;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one second was made of, by each label. */
final class PartsRoute implements Route {
  private static final int MOST_PARTS = 3;
  private static final Option<Long> AT = Call.time("at");

  @Override
  public List<Option<?>> options() {
    return List.of(Call.SELECTOR, Call.COMBINE, AT);
  }

  @Override
  public void answer(Call call, JsonGenerator json) throws IOException {
    Selection series = call.series();
    Optional<Peak> whole = first(second(call), call);
    Exactness exactness = whole.map(Peak::exactness).orElse(Exactness.EXACT);
    json.writeArrayFieldStart("labels");
    for (String label : series.labelNames()) {
      // A label that is the same on every series tells nothing.
      if (whole.isPresent() && series.groupBy(label).size() > 1) {
        Peak split = first(second(call).breakdown(label), call).orElseThrow();
        exactness = exactness.and(split.exactness());
        writeLargest(label, split.breakdown(), json);
      }
    }
    json.writeEndArray();
    if (whole.isPresent()) {
      json.writeNumberField("value", whole.get().value().doubleValue());
    }
    if (exactness != Exactness.EXACT) {
      json.writeStringField("reason", exactness.reason());
    }
  }

  private static Peaks second(Call call) {
    return call.second(call.required(Call.SELECTOR), call.required(AT));
  }

  private static Optional<Peak> first(Peaks question, Call call) {
    return question.list(call.snapshot()).stream().findFirst();
  }

  private static void writeLargest(String label, Map<String, Number> breakdown, JsonGenerator json)
      throws IOException {
    List<Map.Entry<String, Number>> parts =
        breakdown.entrySet().stream()
            .filter(part -> part.getValue().doubleValue() != 0)
            .sorted(Comparator.comparingDouble(part -> -part.getValue().doubleValue()))
            .toList();
    json.writeStartObject();
    json.writeStringField("label", label);
    json.writeNumberField("others", Math.max(0, parts.size() - MOST_PARTS));
    json.writeArrayFieldStart("parts");
    for (Map.Entry<String, Number> part : parts.subList(0, Math.min(MOST_PARTS, parts.size()))) {
      json.writeStartObject();
      json.writeStringField("value", part.getKey());
      json.writeNumberField("amount", part.getValue().doubleValue());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
