package dev.tallyring.store;

import java.util.Optional;

/**
 * How a store is doing. The counts run from when it was opened.
 *
 * @param failure why the writer's work fails, for as long as it does
 * @param droppedEvents events, samples and span-seconds that were given up: the disk failed for
 *     longer than the buffer lasts, a metric's sum would overflow, or the store was closed. Until
 *     then, the store remembers their periods as not exact
 * @param rejectedSamples gauge samples that were NaN or infinite
 * @param overflowedLookups how often a series past the limits was asked for; its data goes to its
 *     metric's series {@code overflow="true"}
 * @param series how many series there are; of more than the limit, those used in this hour or the
 *     last
 * @param maxSeries how many a metric may have in use at once
 * @param bufferedBytes heap taken by data that is not yet safe on disk
 * @param writtenBytes bytes written to disk
 */
public record Health(
    Optional<StoreException> failure,
    long droppedEvents,
    long rejectedSamples,
    long overflowedLookups,
    int series,
    int maxSeries,
    long bufferedBytes,
    long writtenBytes) {

  /** Whether writing works, and nothing has been dropped or sent to an overflow series. */
  public boolean isHealthy() {
    return failure.isEmpty() && droppedEvents == 0 && overflowedLookups == 0;
  }
}
