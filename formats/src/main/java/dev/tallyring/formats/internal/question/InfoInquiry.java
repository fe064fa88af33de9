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
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** {@code info}: a store's metrics, a metric's series, or the tiers. */
final class InfoInquiry extends Inquiry {
  private static final Option<Selector> SELECTOR =
      Option.selector(Option.Form.OPTIONAL_ARGUMENT, "");
  private static final Option<Boolean> TIERS =
      Option.toggle("tiers", "Only each tier's coverage and size.");
  private static final Option<ZoneId> ZONE = TimeRange.zoneOption("The time zone for printing");

  static final List<Option<?>> OPTIONS = declare(List.of(SELECTOR, TIERS, ZONE), List.of());

  /** More series than this are listed oldest first, since sorting needs them all in memory. */
  private static final int MAX_SORTED_SERIES = 20_000;

  private final @Nullable Selector chosen;
  private final boolean onlyTiers;
  private final ZoneId zone;

  InfoInquiry(Options options) {
    super(options);
    chosen = options.get(SELECTOR).orElse(null);
    onlyTiers = options.isOn(TIERS);
    zone = options.get(ZONE).orElse(ZoneOffset.UTC);
    if (onlyTiers) {
      options.exclude(TIERS, SELECTOR);
    }
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    List<Metric> metrics = snapshot.metrics();
    if (onlyTiers) {
      printTiers(reply, snapshot);
    } else if (chosen != null) {
      Selection series = StrayLabels.select(chosen, snapshot, reply.notes());
      metrics = List.of(series.metric());
      printSeries(reply, snapshot, chosen, series);
    } else {
      printMetrics(reply, snapshot);
    }
    if (!onlyTiers && format() == Format.TABLE) {
      reply.say("");
      printTiers(reply, snapshot);
      printPeriods(reply, snapshot, metrics);
    }
    reply.out().flush();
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
    Query query = Query.of(selector);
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

  private void printTiers(Reply reply, Snapshot snapshot) {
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
    LongSummaryStatistics data = extent(snapshot.metrics());
    boolean unsealed = false;
    for (Coverage tier : snapshot.coverage()) {
      // A day segment spans 512 days, which says little about a store of one afternoon.
      long start = Math.max(tier.startSecond(), tier.tier().floor(data.getMin()));
      long end = Math.min(tier.endSecond(), tier.tier().ceil(data.getMax()));
      boolean hasData = data.getCount() > 0 && start < end;
      unsealed |= hasData && tier.segments() == 0;
      rows.add(
          Arrays.asList(
              tier.tier().toString(),
              Times.kept(snapshot.retention().of(tier.tier())),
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

  private void printPeriods(Reply reply, Snapshot snapshot, List<Metric> metrics) {
    if (!metrics.isEmpty()) {
      LongSummaryStatistics data = extent(metrics);
      reply.say("");
      String heading = "Kept  ";
      for (String line : new Periods(snapshot, data.getMin(), data.getMax()).lines(zone)) {
        reply.say(heading + line);
        heading = " ".repeat(heading.length());
      }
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
