package dev.tallyring.store.internal.io;

/** The operating systems whose files behave differently. */
enum Platform {
  /** A plain {@code fsync} leaves the data in the drive's cache. */
  MACOS,
  /** Cannot sync a directory, and refuses a file for as long as another process has it open. */
  WINDOWS,
  OTHER;

  static Platform current() {
    String name = System.getProperty("os.name", "");
    if (name.startsWith("Windows")) {
      return WINDOWS;
    }
    return name.startsWith("Mac") ? MACOS : OTHER;
  }
}
