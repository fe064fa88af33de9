package dev.tallyring.cli;

import dev.tallyring.formats.output.Times;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The flags that bound a range of time. */
final class RangeFlags {
  private static final Instant EARLIEST = Instant.ofEpochSecond(-30_610_224_000L);
  private static final Instant LATEST = Instant.ofEpochSecond(253_402_300_800L);

  private final Arg<String> from;
  private final Arg<String> to;
  private final Arg<Step> last;
  private final Arg<ZoneId> zone;

  RangeFlags(Usage usage) {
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

  static Arg<ZoneId> zoneFlag(Usage usage, String purpose) {
    return usage.value(
        "--zone",
        "ZONE",
        TimeArgs::zone,
        purpose + ": Europe/Brussels, +05:45, local. By default UTC.");
  }

  ZoneId zone() {
    return zone.or(ZoneOffset.UTC);
  }

  /** Whether {@code --to} was given. {@code --last} alone ends a range too, but only at now. */
  boolean hasEnd() {
    return to.isGiven();
  }

  /** The range, with one reading of the clock for both its ends. */
  Range resolve(InstantSource clock) {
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
    return new Range(start, end, zone());
  }

  private @Nullable Instant read(Arg<String> flag, Instant now) {
    if (!flag.isGiven()) {
      return null;
    }
    return flag.blame(
        () -> {
          Instant time = TimeArgs.instant(flag.get(), zone(), now);
          if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw new IllegalArgumentException(
                flag.get() + " is not in the years 1000 to 9999. Leave the flag out to get all.");
          }
          return time.getNano() == 0 ? time : Instant.ofEpochSecond(time.getEpochSecond() + 1);
        });
  }

  /** A half-open range of whole seconds. A bound that was left out is null. */
  record Range(@Nullable Instant from, @Nullable Instant to, ZoneId zone) {
    boolean isBounded() {
      return from != null || to != null;
    }

    /** The start, within the time that a store can hold. */
    long fromSecond() {
      return from == null ? 0 : Math.max(0, from.getEpochSecond());
    }

    /** The end, within the time that a store can hold. */
    long toSecond() {
      return Math.max(0, (to == null ? LATEST : to).getEpochSecond());
    }

    /** Tells a user who has missed a metric's data altogether where it is. */
    void noteIfOutside(Selection series, Shell shell) {
      Metric metric = series.metric();
      if (toSecond() <= metric.firstSecond() || fromSecond() > metric.lastSecond()) {
        shell.note("This range has no data. " + Periods.extent(series, zone));
      }
    }

    Query query(Selector selector) {
      Query query = Query.of(selector).zone(zone);
      query = from == null ? query : query.from(from);
      return to == null ? query : query.to(to);
    }
  }
}
