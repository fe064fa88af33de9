package dev.tallyring.store;

import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** The threads that stores have started. */
final class StoreThreads {
  private StoreThreads() {}

  static List<Thread> all() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("tallyring"))
        .toList();
  }

  static void awaitNone() {
    while (!all().isEmpty()) {
      LockSupport.parkNanos(1_000_000);
    }
  }
}
