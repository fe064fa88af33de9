package dev.tallyring.store.internal.write;

import dev.tallyring.store.StoreException;
import java.util.function.Consumer;

/** Tells the host's error handler of each trouble once, as it starts. Not thread-safe. */
final class TroubleReporter {
  private final Writer writer;
  private final Consumer<StoreException> handler;
  private long droppedBefore;
  private boolean failing;
  private boolean dropping;

  TroubleReporter(Writer writer, Consumer<StoreException> handler) {
    this.writer = writer;
    this.handler = handler;
  }

  void report() {
    StoreException failure = writer.head().failures().worst();
    if (failure != null && !failing) {
      handler.accept(failure);
    }
    failing = failure != null;

    long dropped = writer.backlog().dropped();
    if (dropped > droppedBefore && !dropping) {
      handler.accept(
          new StoreException(
              "The store "
                  + writer.disk().pathOf("")
                  + " has dropped "
                  + dropped
                  + " events: its buffer is full, or a metric's sum would overflow.",
              failure));
    }
    dropping = dropped > droppedBefore;
    droppedBefore = dropped;

    for (StoreException overflow; (overflow = writer.registry().nextOverflow()) != null; ) {
      handler.accept(overflow);
    }
  }
}
