package dev.tallyring.store.internal.record;

import dev.tallyring.store.internal.catalog.Registry;

/**
 * What the handles of all kinds share. Each gathers its present second by itself, and is on the
 * {@link Backlog}'s list for as long as it does, so that an idle series costs nothing.
 */
abstract class Recorder {
  final Backlog backlog;
  private final SeriesRequest name;

  // All guarded by the backlog.
  private long key = Registry.NO_KEY;
  private int keyEpoch;
  boolean listed;

  Recorder(Backlog backlog, SeriesRequest name) {
    this.backlog = backlog;
    this.name = name;
    if (!backlog.isClosed()) {
      register(backlog.registry());
    }
  }

  /** Hands what it has gathered to the backlog, and leaves its list. */
  abstract void sweep();

  /**
   * The key of the series. One that was without data for long may have lost its place, and then
   * takes a new one.
   *
   * @throws IllegalArgumentException if the name has since gone to a metric of another kind
   */
  final long key(Registry registry) {
    if (keyEpoch != registry.epoch()) {
      int epoch = registry.epoch();
      if (key != Registry.NO_KEY && registry.renew(key)) {
        keyEpoch = epoch;
      } else {
        register(registry);
      }
    }
    return key;
  }

  private void register(Registry registry) {
    int epoch = registry.epoch();
    key = registry.registerOrOverflow(name.metric(), name.kind(), name.sortedLabels());
    keyEpoch = epoch;
  }
}
