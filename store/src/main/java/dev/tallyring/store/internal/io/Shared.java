package dev.tallyring.store.internal.io;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Something that is given back when its last user lets go. It starts with one user.
 *
 * <p>Touching unmapped memory kills the JVM, and leaving it to the collector leaks files, so users
 * are counted.
 */
public abstract class Shared {
  private final AtomicInteger users = new AtomicInteger(1);

  /** Adds a user. Only a present user may call this. */
  public final void retain() {
    users.incrementAndGet();
  }

  /** Adds a user, unless the last has let go. Anybody may call this. */
  public final boolean tryRetain() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Removes a user. */
  public final void release() {
    if (users.decrementAndGet() == 0) {
      free();
    }
  }

  /** Gives the thing back. Called once. */
  protected abstract void free();
}
