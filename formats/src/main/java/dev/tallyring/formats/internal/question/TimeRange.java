package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A half-open range of whole seconds. A bound that was left out is null. */
public record TimeRange(@Nullable Instant from, @Nullable Instant to, ZoneId zone) {
  private static final Instant EARLIEST = Instant.ofEpochSecond(-30_610_224_000L);
  private static final Instant LATEST = Instant.ofEpochSecond(Snapshot.END_OF_TIME_SECOND);

  static final Option<String> FROM =
      Option.value(
          "from",
          "TIME",
          Function.identity(),
          "Where to start: 2024-03-01, 2024-03-01T08:30, epoch seconds, today or now-2h. By"
              + " default at the first second with data.");
  static final Option<String> TO =
      Option.value("to", "TIME", Function.identity(), "Where to stop; this second is left out.");
  static final Option<Step> LAST =
      Option.value(
          "last",
          "DURATION",
          Step::parse,
          "The time up to now, or up to --to: 30s, 5m, 2h, 1d, 1w, 1mo, 1y.");
  static final Option<ZoneId> ZONE =
      zoneOption("The time zone for reading and printing times, and for steps");

  /** The options that {@link #parse} reads. */
  public static final List<Option<?>> OPTIONS = List.of(FROM, TO, LAST, ZONE);

  /** The option {@code zone}, whose help starts with {@code purpose}. */
  public static Option<ZoneId> zoneOption(String purpose) {
    return Option.value(
        "zone",
        "ZONE",
        TimeOptions::zone,
        purpose + ": Europe/Brussels, +05:45, local. By default UTC.");
  }

  /** Reads the {@link #OPTIONS}. */
  public static TimeRange parse(Options options) {
    options.exclude(FROM, LAST);
    ZoneId zone = options.get(ZONE).orElse(ZoneOffset.UTC);
    Instant start = ceil(read(options, FROM, zone));
    Instant end = ceil(read(options, TO, zone));
    Step last = options.get(LAST).orElse(null);
    if (last != null) {
      end = end != null ? end : Instant.ofEpochSecond(options.now().getEpochSecond() + 1);
      Instant before = last.before(end, zone);
      start = before.isBefore(EARLIEST) ? EARLIEST : before;
    }
    if (start != null && end != null && start.isAfter(end)) {
      throw new OptionException(
          (options.spell(FROM) + " " + Times.iso(start, zone) + " is after ")
              + (options.spell(TO) + " " + Times.iso(end, zone) + ". Swap the two."));
    }
    return new TimeRange(start, end, zone);
  }

  /** The time that an option gives, if it is there. */
  static @Nullable Instant read(Options options, Option<String> option, ZoneId zone) {
    String text = options.get(option).orElse(null);
    if (text == null) {
      return null;
    }
    Instant time = options.blame(option, () -> TimeOptions.instant(text, zone, options.now()));
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new OptionException(
          options.spell(option) + ": " + text + " is not in the years 1000 to 9999.");
    }
    return time;
  }

  private static @Nullable Instant ceil(@Nullable Instant time) {
    return time == null || time.getNano() == 0
        ? time
        : Instant.ofEpochSecond(time.getEpochSecond() + 1);
  }

  /** Whether it has a start or an end. */
  public boolean isBounded() {
    return from != null || to != null;
  }

  /** The start, within the time that a store can hold. */
  public long fromSecond() {
    return from == null ? 0 : Math.max(0, from.getEpochSecond());
  }

  /** The end, within the time that a store can hold. */
  public long toSecond() {
    return Math.max(0, to == null ? Snapshot.END_OF_TIME_SECOND : to.getEpochSecond());
  }

  /** Tells a user who has missed a metric's data altogether where it is. */
  public void noteIfOutside(Selection series, Consumer<String> notes) {
    if (misses(series.metric())) {
      notes.accept("This range has no data. " + Periods.extent(series, zone));
    }
  }

  /** Whether it lies wholly before or after a metric's data. */
  public boolean misses(Metric metric) {
    return toSecond() <= metric.firstSecond() || fromSecond() > metric.lastSecond();
  }

  /** Some series over this range. */
  public Query query(Selector selector) {
    Query query = Query.of(selector).zone(zone);
    query = from == null ? query : query.from(from);
    return to == null ? query : query.to(to);
  }
}
