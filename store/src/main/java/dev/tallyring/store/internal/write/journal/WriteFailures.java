package dev.tallyring.store.internal.write.journal;

import dev.tallyring.store.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * Why flushing and sealing failed when they were last tried; null where they worked. Thread-safe.
 */
public final class WriteFailures {
  private volatile @Nullable StoreException flushing;
  private volatile @Nullable StoreException sealing;

  @Nullable StoreException flushing() {
    return flushing;
  }

  void flushing(@Nullable StoreException failure) {
    flushing = failure;
  }

  @Nullable StoreException sealing() {
    return sealing;
  }

  public void sealing(@Nullable StoreException failure) {
    sealing = failure;
  }

  /** The one that matters more, if there is any. */
  public @Nullable StoreException worst() {
    StoreException failure = flushing;
    return failure != null ? failure : sealing;
  }
}
