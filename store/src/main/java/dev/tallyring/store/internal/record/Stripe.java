package dev.tallyring.store.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The part of a handle that one thread uses at a time, with its lock. Taking that is one atomic
 * instruction and giving it back none, which is half of what a monitor costs. It is held for
 * moments, and never while the host's code runs, so waiting for it spins.
 */
abstract class Stripe {
  private static final VarHandle HOLDER = findHolder();
  private static final long NOBODY = 0;
  private static final long CALLER = 1;
  private static final long VISITOR = 2;
  private static final int SPINS = 100;

  /** Keeps the lock off the cache line of another stripe that the collector has put before it. */
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long pad1, pad2, pad3, pad4, pad5, pad6;

  private volatile long holder;

  /** Takes the lock, unless another caller has it. A visitor is soon gone, and is waited for. */
  final boolean lockUnlessShared() {
    for (int tries = 0; !HOLDER.compareAndSet(this, NOBODY, CALLER); tries++) {
      if (holder == CALLER) {
        return false;
      }
      pause(tries);
    }
    return true;
  }

  /** Takes the lock for one who needs this very stripe. */
  final void lock() {
    for (int tries = 0; !HOLDER.compareAndSet(this, NOBODY, VISITOR); tries++) {
      pause(tries);
    }
  }

  final void unlock() {
    HOLDER.setRelease(this, NOBODY);
  }

  /** The holder may have lost its processor, and then needs this one. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void pause(int tries) {
    if (tries < SPINS) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  private static VarHandle findHolder() {
    try {
      return MethodHandles.lookup().findVarHandle(Stripe.class, "holder", long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The stripe has no lock.", e);
    }
  }
}
