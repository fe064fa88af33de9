package dev.tallyring.formats.ingest;

/** Hears what {@link Importer#follow} does, on the thread that called that. */
@FunctionalInterface
public interface FollowListener {
  /** A file that had changed has been read, and what was new in it is in the store. */
  void imported(ImportReport report);

  /** A file cannot be read as it is, and will be tried again when it changes. */
  default void waiting(ImportMessage reason) {}
}
