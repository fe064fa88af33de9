package dev.tallyring.formats.ingest;

import java.util.List;
import java.util.Map;

/** What an import read and stored. Immutable. Only Tallyring implements it. */
public interface ImportReport {
  /** One report for each input, in the order given. */
  List<FileReport> files();

  /** The metrics written, by name, and how many series of each. The names may be any text. */
  Map<String, Integer> seriesByMetric();

  /** The first second written. */
  long firstSecond();

  /** The last second written (inclusive); less than the first if there was none. */
  long lastSecond();

  /** Whether the import wrote no data. */
  default boolean isEmpty() {
    return lastSecond() < firstSecond();
  }
}
