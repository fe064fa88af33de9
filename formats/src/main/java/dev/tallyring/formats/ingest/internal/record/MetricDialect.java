package dev.tallyring.formats.ingest.internal.record;

import java.util.Map;

/**
 * A dialect whose records name their own series. A row has the slots {@link #TIME}, if the record
 * has one, and {@link #SERIES}, and then two for each sample: its field's name and its value.
 */
public non-sealed interface MetricDialect extends Dialect {
  /** The slot of the time. */
  int TIME = 0;

  /** The slot of the series' name and labels, as written. */
  int SERIES = 1;

  /** The first slot of the samples. */
  int SAMPLES = 2;

  /**
   * A series, unescaped.
   *
   * @param runningTotal whether the file declares it a counter
   */
  record Name(String metric, Map<String, String> labels, boolean runningTotal) {}

  /** Whether all series are of one metric, so that a given name replaces theirs. */
  default boolean hasOneMetric() {
    return false;
  }

  /** A reader for one thread. */
  RecordReader reader();

  /**
   * Takes a series apart. This is done once for each, so it may be slow.
   *
   * @throws dev.tallyring.formats.ingest.internal.text.BadLine if it is malformed
   */
  Name name(String series, String field);
}
