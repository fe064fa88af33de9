package dev.tallyring.query;

import java.time.Instant;
import java.util.Map;

/**
 * A period in which every second was beyond a threshold. Immutable, and valid for ever.
 *
 * @param group see {@link Answer#group}
 * @param start where the period starts
 * @param end where it ends (exclusive)
 * @param max its highest second: a {@link Long}, or a {@link Double} for a gauge; where steps are
 *     {@linkplain Runs#judgedBy judged}, their highest value
 * @param exactness whether start, end and max are all exact
 */
public record Run(
    Map<String, String> group, Instant start, Instant end, Number max, Exactness exactness)
    implements Answer {

  /** How long it lasted. */
  public long seconds() {
    return end.getEpochSecond() - start.getEpochSecond();
  }
}
