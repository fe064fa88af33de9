package dev.tallyring.formats.ingest;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes events in each format, by its specification and in a style that a seed picks. */
enum Spellings {
  CSV("--value v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      return table(events, ",", '.', random);
    }
  },
  SEMICOLONS("--value v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      return table(events, ";", ',', random);
    }
  },
  TSV("--value v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      return table(events, "\t", '.', random);
    }
  },
  COLUMNS("--value 2 --label k=3") {
    @Override
    String write(List<Event> events, Random random) {
      return lines(
          events,
          e ->
              e.millis()
                  + " ".repeat(1 + random.nextInt(3))
                  + e.value()
                  + " "
                  + doubled(e.label()));
    }

    @Override
    String label(String any) {
      return any.replace("\n", "");
    }
  },
  LOGFMT("--value v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      String gap = random.nextBoolean() ? " " : ", ";
      return lines(
          events,
          e -> {
            List<String> pairs =
                new ArrayList<>(
                    List.of("time=" + Instant.ofEpochMilli(e.millis()), "v=" + e.value()));
            pairs.add("k=" + (e.label().matches("\\w*") ? e.label() : slashed(e.label())));
            if (random.nextInt(30) == 0) {
              pairs.add("msg=\"k=no v=0\"");
              Collections.shuffle(pairs, random);
            }
            return String.join(gap, pairs);
          });
    }
  },
  JSON_LINES("--value in.v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      return lines(events, e -> json(e, false, random));
    }
  },
  JSON_ARRAY("--value in.v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      boolean pretty = random.nextBoolean();
      return events.stream()
          .map(e -> json(e, pretty, random))
          .collect(Collectors.joining(pretty ? ",\n" : ",", "[", "]\n"));
    }
  },
  ACCESS("--value bytes --label k=user") {
    @Override
    String write(List<Event> events, Random random) {
      DateTimeFormatter clock = clock("dd/MMM/yyyy:HH:mm:ss.SSS xx", random);
      return lines(
          events,
          e ->
              "192.0.2.%d - %s [%s] \"GET /%s HTTP/1.1\" 200 %d%s"
                  .formatted(
                      random.nextInt(256),
                      e.label().isEmpty() ? "-" : e.label(),
                      clock.format(Instant.ofEpochMilli(e.millis())),
                      random.nextInt(20) == 0 ? "\\\" 404 1 [x]" : "",
                      (long) e.value(),
                      random.nextBoolean() ? "" : " \"-\" \"an agent\""));
    }

    @Override
    String label(String any) {
      return any.replaceAll("\\W", "");
    }

    @Override
    double value(double any) {
      return Math.rint(Math.abs(any) % 1e9);
    }
  },
  LOG("--value v --label k") {
    @Override
    String write(List<Event> events, Random random) {
      DateTimeFormatter clock = clock("yyyy-MM-dd HH:mm:ss,SSS xx", random);
      return lines(
          events,
          e ->
              clock.format(Instant.ofEpochMilli(e.millis()))
                  + " INFO served v="
                  + e.value()
                  + " k="
                  + slashed(e.label())
                  + (random.nextInt(10) == 0 ? "\n\tat a.B.c(B.java:1) v=7" : ""));
    }
  },
  GRAPHITE("") {
    @Override
    String write(List<Event> events, Random random) {
      return lines(
          events,
          e ->
              "m"
                  + (e.label().isEmpty() ? "" : ";k=" + e.label())
                  + " "
                  + e.value()
                  + " "
                  + seconds(e));
    }

    @Override
    String label(String any) {
      return any.replaceAll("[\\s;]", "");
    }
  },
  INFLUX("") {
    @Override
    String write(List<Event> events, Random random) {
      return lines(
          events,
          e ->
              "m"
                  + (e.label().isEmpty() ? "" : ",k=" + e.label().replaceAll("[ ,=\\\\]", "\\\\$0"))
                  + (random.nextBoolean() ? " v=" : " s=" + slashed(e.label()) + ",v=")
                  + e.value()
                  + " "
                  + e.millis()
                  + "000000");
    }

    @Override
    String label(String any) {
      return any.replaceAll("[\n\t]", "");
    }

    @Override
    String metric() {
      return "m.v";
    }
  },
  OPENMETRICS("") {
    @Override
    String write(List<Event> events, Random random) {
      return "# TYPE m gauge\n"
          + lines(events, e -> "m{k=" + slashed(e.label()) + "} " + e.value() + " " + seconds(e))
          + "# EOF\n";
    }
  };

  record Event(long millis, String label, double value) {}

  private static final List<String> PIECES =
      List.of(
          "a", "b", "7", "kill", " ", ",", ";", "\"", "\\", "=", "{", "}", "]", "#", "\n", "\t",
          "é", "東", "😀");

  final String flags;

  Spellings(String flags) {
    this.flags = flags;
  }

  abstract String write(List<Event> events, Random random);

  /** The nearest label that the format can hold. */
  String label(String any) {
    return any;
  }

  /** The nearest value that the format can hold. */
  double value(double any) {
    return any;
  }

  String metric() {
    return "m";
  }

  /** Mostly in order and with plain labels, as in real files. The first shows the decimal mark. */
  List<Event> events(int count, Random random) {
    List<Event> events =
        new ArrayList<>(List.of(new Event(Trial.MARCH_MILLIS, "first", value(0.5))));
    for (long millis = Trial.MARCH_MILLIS; events.size() < count; millis += random.nextInt(3000)) {
      StringBuilder label = new StringBuilder();
      int choices = random.nextInt(6) == 0 ? PIECES.size() : 4;
      for (int pieces = random.nextInt(5); pieces > 0; pieces--) {
        label.append(PIECES.get(random.nextInt(choices)));
      }
      double value =
          random.nextInt(5) == 0
              ? random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30)
              : (random.nextInt(2_000_000) - 1_000_000) / Math.pow(10, random.nextInt(5));
      long late = random.nextInt(50) == 0 ? random.nextInt(1_000_000_000) : 0;
      events.add(new Event(millis - late, label(label.toString()), value(value)));
    }
    return events;
  }

  List<String> writes(List<Event> events) {
    return events.stream()
        .map(e -> Recorder.write(metric(), Map.of("k", e.label()), e.millis(), e.value()))
        .sorted()
        .toList();
  }

  private static String table(List<Event> events, String delimiter, char mark, Random random) {
    boolean allQuoted = random.nextInt(3) == 0;
    DateTimeFormatter clock =
        clock(
            random.nextBoolean() ? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX" : "d MMM yyyy h:mm:ss.SSS a xx",
            random);
    boolean epoch = random.nextBoolean();
    Function<List<String>, String> row =
        cells ->
            cells.stream()
                .map(cell -> allQuoted || !cell.matches("[\\w.:+-]*") ? doubled(cell) : cell)
                .collect(Collectors.joining(delimiter));
    return row.apply(List.of("k", "time", "v"))
        + "\n"
        + lines(
            events,
            e ->
                row.apply(
                    List.of(
                        e.label(),
                        epoch
                            ? String.valueOf(e.millis())
                            : clock.format(Instant.ofEpochMilli(e.millis())),
                        String.valueOf(e.value()).replace('.', mark))));
  }

  private static String json(Event event, boolean pretty, Random random) {
    StringWriter text = new StringWriter();
    JsonFactory factory =
        JsonFactory.builder()
            .configure(JsonWriteFeature.ESCAPE_NON_ASCII, random.nextBoolean())
            .build();
    try (JsonGenerator json = factory.createGenerator(text)) {
      if (pretty) {
        json.useDefaultPrettyPrinter();
      }
      json.writeStartObject();
      json.writeNumberField("time", event.millis());
      if (random.nextInt(30) == 0) {
        json.writeStringField("note", event.label());
        json.writeArrayFieldStart("v");
        json.writeNull();
        json.writeEndArray();
      }
      if (!event.label().isEmpty()) {
        json.writeStringField("k", event.label());
      }
      json.writeObjectFieldStart("in");
      json.writeNumberField("v", event.value());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static DateTimeFormatter clock(String pattern, Random random) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .withZone(ZoneOffset.ofTotalSeconds((random.nextInt(48) - 24) * 1800));
  }

  private static String lines(List<Event> events, Function<Event, String> line) {
    return events.stream().map(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String seconds(Event event) {
    return BigDecimal.valueOf(event.millis(), 3).toPlainString();
  }

  private static String doubled(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String slashed(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
