package dev.tallyring.store.internal.record;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A handle that has one {@link Stripe} until two threads collide on it, and then one for each. The
 * rows of different stripes add up like those of different handles.
 */
abstract class StripedRecorder<S extends Stripe> extends Recorder {
  private final S first;
  private volatile @Nullable AtomicReferenceArray<@Nullable S> others;

  StripedRecorder(Backlog backlog, SeriesRequest name, S first) {
    super(backlog, name);
    this.first = first;
  }

  abstract S newStripe();

  /** Locks the stripe of the calling thread. */
  final S lockOwn() {
    for (int tries = 0; ; tries++) {
      AtomicReferenceArray<@Nullable S> stripes = others;
      S own = stripes == null ? first : stripes.get(ownStripe());
      if (own != null && own.lockUnlessShared()) {
        return own;
      }
      if (stripes == null) {
        spreadOut();
      } else if (own == null) {
        stripes.compareAndSet(ownStripe(), null, newStripe());
      } else {
        reshuffle();
        Stripe.pause(tries);
      }
    }
  }

  private void spreadOut() {
    synchronized (backlog) {
      if (others == null) {
        others = new AtomicReferenceArray<>(STRIPE_COUNT);
      }
    }
  }

  /** Hands each stripe to {@code visitor}, with its lock held. */
  final void visitAll(Consumer<S> visitor) {
    visit(first, visitor);
    AtomicReferenceArray<@Nullable S> stripes = others;
    for (int i = 0; stripes != null && i < stripes.length(); i++) {
      S stripe = stripes.get(i);
      if (stripe != null) {
        visit(stripe, visitor);
      }
    }
  }

  private void visit(S stripe, Consumer<S> visitor) {
    stripe.lock();
    try {
      visitor.accept(stripe);
    } finally {
      stripe.unlock();
    }
  }
}
