package dev.tallyring.formats.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What an import read. Immutable. Metric names come from the user's files, as they are there.
 *
 * @param files one for each input, in the order given
 * @param seriesByMetric the metrics written, by name, and how many series of each
 * @param firstSecond the first second written
 * @param lastSecond the last second written (inclusive); less than the first if there was none
 */
public record ImportReport(
    List<FileReport> files,
    Map<String, Integer> seriesByMetric,
    long firstSecond,
    long lastSecond) {

  /** Whether the import wrote no data. It may still have notes to commit. */
  public boolean isEmpty() {
    return lastSecond < firstSecond;
  }

  /** How much of an input the store held before. */
  public enum Held {
    /** None of it, or {@code --again} was given. */
    NONE,
    /** Its start: the file has grown, and only the new lines were counted. */
    START,
    /** All of it, so nothing was counted. */
    ALL
  }

  /**
   * What one input held. Its texts are safe to print.
   *
   * @param name the path as given, or {@code stdin}
   * @param detected the dialect in words, such as {@code CSV with a header; time from "date"}
   * @param lines the lines read, those held before aside
   * @param held how much of it the store held before
   * @param heldLines the lines not counted, because the store held them
   * @param badLines the lines that {@code --skip-bad} skipped
   * @param badExamples the first few of those, each as {@code FILE:LINE: cause}
   * @param missingValues the values left out as missing
   * @param shortSpans the spans too short to cover a second mark
   * @param notes whatever else the user should know, each a sentence
   */
  public record FileReport(
      String name,
      String detected,
      long lines,
      Held held,
      long heldLines,
      long badLines,
      List<String> badExamples,
      long missingValues,
      long shortSpans,
      List<String> notes) {

    /** This report with further notes. */
    public FileReport withNotes(List<String> more) {
      List<String> all = new ArrayList<>(notes);
      all.addAll(more);
      return new FileReport(
          name,
          detected,
          lines,
          held,
          heldLines,
          badLines,
          badExamples,
          missingValues,
          shortSpans,
          List.copyOf(all));
    }
  }
}
