package dev.tallyring.cli.args;

import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;

/** The flag {@code --wait} of the commands that write. */
public final class LockWait {
  private final Arg<Duration> timeout;

  public LockWait(Usage usage) {
    timeout =
        usage.value(
            "--wait",
            "DURATION",
            LockWait::parse,
            "How long to wait for another writer to close the store, such as 30s or 5m.");
  }

  /** Starts to open a store that waits as the flag says. */
  public Store.Builder builder(Path directory) {
    return Store.builder(directory).waitForLock(timeout.or(Duration.ZERO));
  }

  private static Duration parse(String text) {
    try {
      if (!text.contains("-")) {
        return Duration.parse("PT" + text);
      }
    } catch (DateTimeParseException e) {
      // Refused below, as a negative time is.
    }
    throw new IllegalArgumentException(
        "\"" + text + "\" will not do. Give a length of time such as 30s, 5m or 1h.");
  }
}
