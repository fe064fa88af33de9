package dev.tallyring.formats.ingest;

/** Hears how far an import is. Called often, by one thread at a time, and must be quick. */
@FunctionalInterface
public interface ImportProgress {
  /**
   * Tells the state over all inputs.
   *
   * @param bytesDone bytes read, as they are on disk
   * @param bytesTotal the inputs' size on disk, or -1 if one is a stream
   * @param lines lines read
   */
  void update(long bytesDone, long bytesTotal, long lines);

  /** Tells that all has been read, and the store is being written. */
  default void committing() {}
}
