package dev.tallyring.formats.export;

/** What an {@link Export} writes. Later releases may add formats. */
public enum ExportFormat {
  /** For spreadsheets: a row for each series and period. */
  CSV,
  /** JSON Lines with all tiers and all time, which an import restores without loss. */
  JSONL,
  /** OpenMetrics text with timestamps, for Prometheus and Mimir. */
  OPENMETRICS,
  /** Line protocol, for VictoriaMetrics and InfluxDB. */
  INFLUX
}
