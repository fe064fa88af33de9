package dev.tallyring.query;

/** How the series of a gauge are read as one. Later releases may add ways. */
public enum Combine {
  /** The samples of all series are one set, as for latencies. This is the default. */
  POOL,
  /**
   * The series are added up, as for the pools of a heap. There is one value for each second in
   * which any series has a sample, and each series counts with its latest sample of the last five
   * minutes.
   */
  SUM
}
