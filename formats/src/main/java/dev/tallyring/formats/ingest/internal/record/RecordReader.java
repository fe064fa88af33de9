package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.input.Chunk;

/** Reads the records of one dialect from bytes, without making objects. For one thread. */
public interface RecordReader {
  /** The most fields that a record may have. */
  int MAX_FIELDS = 10_000;

  /** What is said of a record with more. */
  String TOO_MANY_FIELDS = "The line has more than 10,000 fields, which is the limit.";

  /** Tells that the records to come are those of a chunk. */
  default void begin(Chunk chunk) {}

  /**
   * What the line at some position is, as far as a format with entries of several lines can tell.
   */
  default ParsedRow.Type peek(byte[] bytes, int at) {
    return ParsedRow.Type.DATA;
  }

  /** Whether a record that could not be stored names the columns anew, unknown to this reader. */
  default boolean isNewHeader(byte[] bytes, int at, int limit) {
    return false;
  }

  /**
   * Reads one record into a cleared row.
   *
   * @param bytes a chunk's buffer
   * @param limit where the chunk's text ends
   * @return where the next record starts, which is after {@code at}, and may be past the limit
   */
  int read(byte[] bytes, int at, int limit, ParsedRow row);

  /**
   * Whether no record of a run has a zero byte, so that a chunk of runs need not be searched for
   * any.
   */
  default boolean runsStopAtZeros() {
    return false;
  }

  /**
   * Reads a run of records as {@link #read} would, for as long as they are of a kind that it has a
   * quick way for. The run may be empty.
   *
   * @param to the records start before this
   * @return where the record after the run starts
   */
  default int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    rows.clear();
    return from;
  }
}
