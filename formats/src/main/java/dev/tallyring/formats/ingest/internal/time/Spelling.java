package dev.tallyring.formats.ingest.internal.time;

/** Scans dates and times of some spelling. For one thread. */
public interface Spelling {
  /**
   * Scans the longest date or time that a range starts with.
   *
   * @return where it ends, or -1 if there is none
   */
  int scan(byte[] bytes, int from, int to, Stamp into);
}
