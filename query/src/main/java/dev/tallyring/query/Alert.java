package dev.tallyring.query;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * News that a {@link Threshold} has been crossed for long enough, or no longer is. Immutable, and
 * valid for ever.
 *
 * @param threshold which one; with {@link Threshold#by}, narrowed to the series of this group
 * @param start the first second beyond it, as far back as was looked; the same in both alerts
 * @param end empty in the first alert; in the second, the first second that was not beyond it
 */
public record Alert(Threshold threshold, Instant start, Optional<Instant> end) {
  /** The value of each label of {@link Threshold#by} that this alert is about; else empty. */
  public Map<String, String> group() {
    return threshold.group();
  }
}
