package dev.tallyring.formats.ingest;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The formats that {@link Importer#inputFormat} can name. Later releases may add constants. */
public enum InputFormat {
  /** Columns with commas, semicolons, tabs or bars between them. */
  CSV,
  /** Columns with tabs between them. */
  TSV,
  /** Columns with runs of spaces between them. */
  COLUMNS,
  /** Lines of {@code key=value} pairs. */
  LOGFMT,
  /** Lines of {@code key:value} between tabs. */
  LTSV,
  /** JSON Lines, or an array of objects. */
  JSON,
  /** A web server's access log, common or combined. */
  ACCESS,
  /** An application log or syslog, with a leading time. */
  LOG,
  /** Graphite plaintext, with or without tags. */
  GRAPHITE,
  /** Influx line protocol. */
  INFLUX,
  /** OpenMetrics or Prometheus text. */
  OPENMETRICS;

  /** The format of a name or a common synonym, in any letter case. */
  public static InputFormat named(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    String usual =
        switch (lower) {
          case "kv", "key=value", "keyvalue" -> "logfmt";
          case "jsonl", "ndjson" -> "json";
          case "clf", "common", "combined", "access-log" -> "access";
          case "syslog" -> "log";
          case "prometheus" -> "openmetrics";
          case "space", "spaces" -> "columns";
          default -> lower;
        };
    for (InputFormat format : values()) {
      if (format.toString().equals(usual)) {
        return format;
      }
    }
    throw new BadOptionException(
        "`inputFormat` has no format \""
            + name.replace("`", "``")
            + "\". Use one of "
            + Arrays.stream(values()).map(InputFormat::toString).collect(Collectors.joining(", "))
            + ".");
  }

  /** The name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
