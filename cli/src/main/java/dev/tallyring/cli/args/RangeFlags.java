package dev.tallyring.cli.args;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.formats.internal.question.TimeOptions;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Step;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The flags that bound a range of time. */
public final class RangeFlags {
  private static final Instant EARLIEST = Instant.ofEpochSecond(-30_610_224_000L);
  private static final Instant LATEST = Instant.ofEpochSecond(253_402_300_800L);

  private final Arg<String> from;
  private final Arg<String> to;
  private final Arg<Step> last;
  private final Arg<ZoneId> zone;

  public RangeFlags(Usage usage) {
    from =
        usage.text(
            "--from",
            "TIME",
            "Where to start: 2024-03-01, 2024-03-01T08:30, epoch seconds, today or now-2h. By"
                + " default at the first second with data.");
    to = usage.text("--to", "TIME", "Where to stop; this second is left out.");
    last =
        usage.value(
            "--last",
            "DURATION",
            Step::parse,
            "The time up to now, or up to --to: 30s, 5m, 2h, 1d, 1w, 1mo, 1y.");
    zone = zoneFlag(usage, "The time zone for reading and printing times, and for steps");
  }

  public static Arg<ZoneId> zoneFlag(Usage usage, String purpose) {
    return usage.value(
        "--zone",
        "ZONE",
        TimeOptions::zone,
        purpose + ": Europe/Brussels, +05:45, local. By default UTC.");
  }

  public ZoneId zone() {
    return zone.or(ZoneOffset.UTC);
  }

  /** Whether {@code --to} was given. {@code --last} alone ends a range too, but only at now. */
  public boolean hasEnd() {
    return to.isGiven();
  }

  /** The range, with one reading of the clock for both its ends. */
  public TimeRange resolve(InstantSource clock) {
    from.excludes(last);
    Instant now = clock.instant();
    Instant start = read(from, now);
    Instant end = read(to, now);
    if (last.isGiven()) {
      end = end != null ? end : now.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
      Instant before = last.get().before(end, zone());
      start = before.isBefore(EARLIEST) ? EARLIEST : before;
    }
    if (start != null && end != null && start.isAfter(end)) {
      throw new UsageException(
          "--from "
              + Times.iso(start, zone())
              + " is after --to "
              + Times.iso(end, zone())
              + ". Swap the two.");
    }
    return new TimeRange(start, end, zone());
  }

  private @Nullable Instant read(Arg<String> flag, Instant now) {
    if (!flag.isGiven()) {
      return null;
    }
    return flag.blame(
        () -> {
          Instant time = TimeOptions.instant(flag.get(), zone(), now);
          if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw new IllegalArgumentException(
                flag.get() + " is not in the years 1000 to 9999. Leave the flag out to get all.");
          }
          return time.getNano() == 0 ? time : Instant.ofEpochSecond(time.getEpochSecond() + 1);
        });
  }
}
