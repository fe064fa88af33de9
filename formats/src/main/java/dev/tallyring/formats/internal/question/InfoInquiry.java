package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Activity;
import dev.tallyring.query.Query;
import dev.tallyring.query.Question;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Coverage;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** {@code info}: a store's metrics, a metric's series, the metrics' sizes, or the tiers. */
final class InfoInquiry extends Inquiry {
  private static final Option<Selector> SELECTOR =
      Option.selector(Option.Form.OPTIONAL_ARGUMENT, "");
  private static final Option<Boolean> TIERS =
      Option.toggle("tiers", "Only each tier's coverage and size.");
  private static final Option<Boolean> SIZES =
      Option.toggle(
          "sizes", "Only each metric's size, largest first, and how far back each tier has it.");
  private static final Option<ZoneId> ZONE = TimeRange.zoneOption("The time zone for printing");

  static final List<Option<?>> OPTIONS = declare(List.of(SELECTOR, TIERS, SIZES, ZONE), List.of());

  /** More series than this are listed oldest first, since sorting needs them all in memory. */
  private static final int MAX_SORTED_SERIES = 20_000;

  private static final int LARGEST_METRICS = 10;

  private final @Nullable Selector chosen;
  private final boolean onlyTiers;
  private final boolean onlySizes;
  private final ZoneId zone;

  InfoInquiry(Options options) {
    super(options);
    chosen = options.get(SELECTOR).orElse(null);
    onlyTiers = options.isOn(TIERS);
    onlySizes = options.isOn(SIZES);
    zone = options.get(ZONE).orElse(ZoneOffset.UTC);
    if (onlySizes) {
      options.exclude(SIZES, SELECTOR);
      options.exclude(SIZES, TIERS);
    }
    if (onlyTiers) {
      options.exclude(TIERS, SELECTOR);
    }
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    if (onlyTiers) {
      printTiers(reply, snapshot, null);
    } else if (onlySizes) {
      printSizes(reply, snapshot, Integer.MAX_VALUE);
    } else if (chosen != null) {
      Selection series = chosen.select(snapshot, timeout());
      StrayLabels.note(chosen, snapshot, reply);
      printSeries(reply, snapshot, chosen, series);
      if (format() == Format.TABLE) {
        reply.say("");
        printTiers(reply, snapshot, series);
        printPeriods(reply, Periods.of(series));
      }
    } else {
      printMetrics(reply, snapshot);
      if (format() == Format.TABLE) {
        printOverview(reply, snapshot);
      }
    }
    reply.out().flush();
  }

  private void printOverview(Reply reply, Snapshot snapshot) {
    int metrics = snapshot.metrics().size();
    if (metrics > 0) {
      reply.say("");
      printSizes(reply, snapshot, LARGEST_METRICS);
    }
    if (metrics > LARGEST_METRICS) {
      reply.say(
          "These are the largest of " + Numbers.count(metrics, "metric") + "; --sizes lists all.");
    }
    reply.say("");
    printTiers(reply, snapshot, null);
    long maxBytes = snapshot.retentionPolicy().maxBytes();
    if (maxBytes != RetentionPolicy.UNLIMITED) {
      reply.say("The store stays within " + Numbers.bytes(maxBytes) + ".");
    }
    if (metrics > 0) {
      LongSummaryStatistics data = extent(snapshot.metrics());
      printPeriods(reply, new Periods(selections(snapshot), data.getMin(), data.getMax()));
    }
  }

  private static List<Selection> selections(Snapshot snapshot) {
    return snapshot.metrics().stream()
        .map(metric -> snapshot.select(metric.name()).orElseThrow())
        .toList();
  }

  private record Size(Selection series, long bytes) {
    static Size of(Selection series) {
      return new Size(series, series.coverage().stream().mapToLong(Coverage::bytes).sum());
    }
  }

  private void printSizes(Reply reply, Snapshot snapshot, int limit) {
    List<Tier> tiers = List.of(Tier.SECOND, Tier.MINUTE, Tier.HOUR);
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.text("metric"), Column.number("bytes"), Column.text("keeps_seconds")));
    tiers.forEach(tier -> columns.add(Column.time(tier + "s_from")));
    List<Size> sizes =
        selections(snapshot).stream()
            .map(Size::of)
            .sorted(Comparator.comparingLong(Size::bytes).reversed())
            .limit(limit)
            .toList();
    RowWriter rows = open(reply, zone, columns);
    for (Size size : sizes) {
      String name = size.series().metric().name();
      List<@Nullable Object> cells =
          new ArrayList<>(
              List.of(
                  name, size.bytes(), Times.kept(snapshot.retentionPolicy().of(name).seconds())));
      Periods periods = Periods.of(size.series());
      tiers.forEach(tier -> cells.add(periods.wholeFrom(tier)));
      rows.add(cells);
    }
    rows.finish();
  }

  private void printMetrics(Reply reply, Snapshot snapshot) {
    if (format() == Format.TABLE && snapshot.metrics().isEmpty()) {
      reply.say("The store has no data yet.");
      return;
    }
    RowWriter rows =
        open(
            reply,
            zone,
            List.of(
                Column.text("metric"),
                Column.text("kind"),
                Column.number("series"),
                Column.time("first"),
                Column.time("last"),
                Column.text("labels")));
    for (Metric metric : snapshot.metrics()) {
      Selection series = snapshot.select(metric.name()).orElseThrow();
      rows.add(
          List.of(
              metric.name(),
              metric.kind().toString(),
              (long) series.size(),
              Instant.ofEpochSecond(metric.firstSecond()),
              Instant.ofEpochSecond(metric.lastSecond()),
              String.join(",", series.labelNames())));
    }
    rows.finish();
  }

  private void printSeries(Reply reply, Snapshot snapshot, Selector selector, Selection series) {
    List<String> keys = List.copyOf(series.labelNames());
    Query query = Query.of(selector).timeout(timeout());
    Question<Activity> question =
        series.size() <= MAX_SORTED_SERIES
            ? query.by(keys.toArray(new String[0])).activity()
            : query.series();
    if (format() == Format.TABLE) {
      Instant last = query.activity().list(snapshot).get(0).last();
      long agoSeconds = options.now().getEpochSecond() - last.getEpochSecond();
      reply.say(
          selector
              + " is a "
              + series.metric().kind()
              + " with "
              + Numbers.count(series.size(), "series")
              + ". It last had data at "
              + Times.iso(last, zone)
              + (agoSeconds > 0 ? ", " + Times.length(agoSeconds) + " ago." : "."));
      reply.say("");
    }
    List<Column> columns = List.of(Column.time("first"), Column.time("last"));
    AnswerRows rows = rows(reply, zone, keys, columns);
    rows.addAll(
        ask(question, snapshot),
        (activity, cells) -> cells.addAll(List.of(activity.first(), activity.last())));
    rows.finish();
  }

  /** Those of {@code only} one metric, or of all. */
  private void printTiers(Reply reply, Snapshot snapshot, @Nullable Selection only) {
    RowWriter rows =
        open(
            reply,
            zone,
            List.of(
                Column.text("tier"),
                Column.text("keeps"),
                Column.time("start"),
                Column.time("end"),
                Column.number("segments"),
                Column.number("bytes")));
    LongSummaryStatistics data = extent(only == null ? snapshot.metrics() : List.of(only.metric()));
    Retention retention =
        only == null ? snapshot.retention() : snapshot.retentionPolicy().of(only.metric().name());
    boolean unsealed = false;
    for (Coverage tier : only == null ? snapshot.coverage() : only.coverage()) {
      // A day segment spans 512 days, which says little about a store of one afternoon.
      long start = Math.max(tier.startSecond(), tier.tier().floor(data.getMin()));
      long end = Math.min(tier.endSecond(), tier.tier().ceil(data.getMax()));
      boolean hasData = data.getCount() > 0 && start < end;
      unsealed |= hasData && tier.segments() == 0;
      rows.add(
          Arrays.asList(
              tier.tier().toString(),
              Times.kept(retention.of(tier.tier())),
              hasData ? Instant.ofEpochSecond(start) : null,
              hasData ? Instant.ofEpochSecond(end) : null,
              (long) tier.segments(),
              tier.bytes()));
    }
    rows.finish();
    if (unsealed && format() == Format.TABLE) {
      reply.say("The newest data is not in segments yet: the writer seals it by the hour and day.");
    }
  }

  private void printPeriods(Reply reply, Periods periods) {
    reply.say("");
    String heading = "Kept  ";
    for (String line : periods.lines(zone)) {
      reply.say(heading + line);
      heading = " ".repeat(heading.length());
    }
  }

  /** The least is the first second with data, and the greatest the end of the last. */
  private static LongSummaryStatistics extent(List<Metric> metrics) {
    LongSummaryStatistics edges = new LongSummaryStatistics();
    for (Metric metric : metrics) {
      edges.accept(metric.firstSecond());
      edges.accept(metric.lastSecond() + 1);
    }
    return edges;
  }
}
