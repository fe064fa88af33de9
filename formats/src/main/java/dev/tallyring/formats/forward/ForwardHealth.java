package dev.tallyring.formats.forward;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a {@link Forwarder} is doing. The counts run from its start. Immutable. */
public final class ForwardHealth {
  private final Duration lag;
  private final long sentSamples;
  private final long refusedSamples;
  private final @Nullable ForwardException failure;
  private final @Nullable String lastRefusal;

  ForwardHealth(
      Duration lag,
      long sentSamples,
      long refusedSamples,
      @Nullable ForwardException failure,
      @Nullable String lastRefusal) {
    this.lag = lag;
    this.sentSamples = sentSamples;
    this.refusedSamples = refusedSamples;
    this.failure = failure;
    this.lastRefusal = lastRefusal;
  }

  /** How far the receiver is behind the clock. Up to the step and the delay is usual. */
  public Duration lag() {
    return lag;
  }

  /** The samples that the receiver has taken. */
  public long sentSamples() {
    return sentSamples;
  }

  /** The samples that the receiver would not take. They are not sent again. */
  public long refusedSamples() {
    return refusedSamples;
  }

  /** Why nothing is being sent, for as long as that lasts. Nothing is lost meanwhile. */
  public Optional<ForwardException> failure() {
    return Optional.ofNullable(failure);
  }

  /** What the receiver said when it last refused samples, and the remedy. */
  public Optional<String> lastRefusal() {
    return Optional.ofNullable(lastRefusal);
  }

  /** Whether sending works, and nothing has been refused. */
  public boolean isHealthy() {
    return failure == null && refusedSamples == 0;
  }

  @Override
  public String toString() {
    return ("lag " + lag.toSeconds() + " s, " + sentSamples + " samples sent, ")
        + (refusedSamples + " refused" + (failure == null ? "" : ". " + failure.getMessage()));
  }
}
