package dev.tallyring.cli.args;

import dev.tallyring.formats.internal.question.TimeRange;
import java.time.InstantSource;
import java.time.ZoneId;

/** The flags that bound a range of time. */
public final class RangeFlags {
  private final Usage usage;

  public RangeFlags(Usage usage) {
    this.usage = usage;
    usage.declare(TimeRange.OPTIONS);
  }

  /** A {@code --zone} for a command without a range. */
  public static Arg<ZoneId> zoneFlag(Usage usage, String purpose) {
    return usage.add(TimeRange.zoneOption(purpose));
  }

  /** The range, with one reading of the clock for both its ends. */
  public TimeRange resolve(InstantSource clock) {
    return TimeRange.parse(usage.options(clock));
  }
}
