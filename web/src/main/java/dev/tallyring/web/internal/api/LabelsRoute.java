package dev.tallyring.web.internal.api;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.store.Selection;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Completions: the labels of some series, or the values of one label, that hold a text. */
final class LabelsRoute implements Route {
  private static final int MOST_NAMES = 100;
  private static final Option<String> LABEL = Option.value("label", "KEY", text -> text, "");
  private static final Option<String> CONTAINS = Option.value("contains", "TEXT", text -> text, "");

  @Override
  public List<Option<?>> options() {
    return List.of(Call.SELECTOR, LABEL, CONTAINS);
  }

  @Override
  public void answer(Call call, JsonGenerator json) throws IOException {
    Selection series = call.series();
    Set<String> all =
        call.options()
            .get(LABEL)
            .<Set<String>>map(label -> series.groupBy(label).keySet())
            .orElseGet(series::labelNames);
    String typed = call.options().get(CONTAINS).orElse("");
    String part = typed.toLowerCase(Locale.ROOT);
    List<String> names =
        all.stream()
            .filter(name -> name.toLowerCase(Locale.ROOT).contains(part))
            .sorted(Comparator.comparing(name -> !name.startsWith(typed)))
            .toList();
    json.writeArrayFieldStart("names");
    for (String name : names.subList(0, Math.min(MOST_NAMES, names.size()))) {
      json.writeString(name);
    }
    json.writeEndArray();
    json.writeNumberField("more", Math.max(0, names.size() - MOST_NAMES));
  }
}
