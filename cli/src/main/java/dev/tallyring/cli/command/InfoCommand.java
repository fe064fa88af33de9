package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.RangeFlags;
import dev.tallyring.cli.args.RetentionChange;
import dev.tallyring.cli.args.Subject;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.query.Activity;
import dev.tallyring.query.Query;
import dev.tallyring.query.Question;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Coverage;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;

/** {@code tallyring info}. */
final class InfoCommand implements Command {
  /** More series than this are listed oldest first, since sorting needs them all in memory. */
  private static final int MAX_SORTED_SERIES = 20_000;

  private final Usage usage =
      new Usage(
          "info",
          "Show what a store holds, and when each series last had data",
          """
          Lists the metrics, or with a selector its series, and then the tiers. "first"
          and "last" are the first and the last second with data. CSV and JSON hold one
          list: the metrics, the series or, with --tiers, the tiers.
          """,
          """
          tallyring info metrics
          tallyring info metrics 'http{status=500}'
          tallyring info metrics --tiers --format json
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Selector> selector =
      usage.optional("SELECTOR", Selector::parse, Subject.SELECTOR_HELP);
  private final Arg<String> tiers = usage.flag("--tiers", "Only each tier's coverage and size.");
  private final Arg<ZoneId> zone = RangeFlags.zoneFlag(usage, "The time zone for printing");
  private final Arg<Format> format = AnswerRows.formatFlag(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    tiers.excludes(selector);
    try (Store store = Store.openReadOnly(directory.get());
        Snapshot snapshot = store.snapshot()) {
      if (tiers.isGiven()) {
        printTiers(shell, snapshot);
        return;
      }
      List<Metric> metrics = snapshot.metrics();
      if (selector.isGiven()) {
        Selection series = StrayLabels.select(selector.get(), snapshot, shell::note);
        metrics = List.of(series.metric());
        printSeries(shell, snapshot, series);
      } else {
        printMetrics(shell, snapshot);
      }
      if (format() == Format.TABLE) {
        shell.say("");
        printTiers(shell, snapshot);
        printPeriods(shell, snapshot, metrics);
      }
    }
  }

  private void printMetrics(Shell shell, Snapshot snapshot) {
    if (format() == Format.TABLE && snapshot.metrics().isEmpty()) {
      shell.say("The store has no data yet.");
      return;
    }
    RowWriter rows =
        format()
            .open(
                shell.out(),
                List.of(
                    Column.text("metric"),
                    Column.text("kind"),
                    Column.number("series"),
                    Column.time("first"),
                    Column.time("last"),
                    Column.text("labels")),
                zone());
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

  private void printSeries(Shell shell, Snapshot snapshot, Selection series) {
    List<String> keys = List.copyOf(series.labelNames());
    Query query = Query.of(selector.get());
    Question<Activity> question =
        series.size() <= MAX_SORTED_SERIES
            ? query.by(keys.toArray(new String[0])).activity()
            : query.series();
    if (format() == Format.TABLE) {
      Instant last = query.activity().list(snapshot).get(0).last();
      long agoSeconds = shell.clock().instant().getEpochSecond() - last.getEpochSecond();
      shell.say(
          selector.get()
              + " is a "
              + series.metric().kind()
              + " with "
              + Numbers.count(series.size(), "series")
              + ". It last had data at "
              + Times.iso(last, zone())
              + (agoSeconds > 0 ? ", " + Times.length(agoSeconds) + " ago." : "."));
      shell.say("");
    }
    List<Column> columns = List.of(Column.time("first"), Column.time("last"));
    AnswerRows rows = new AnswerRows(shell.out(), format(), zone(), keys, columns, false);
    rows.addAll(
        question,
        snapshot,
        (activity, cells) -> cells.addAll(List.of(activity.first(), activity.last())));
    rows.finish();
  }

  private void printTiers(Shell shell, Snapshot snapshot) {
    RowWriter rows =
        format()
            .open(
                shell.out(),
                List.of(
                    Column.text("tier"),
                    Column.text("keeps"),
                    Column.time("start"),
                    Column.time("end"),
                    Column.number("segments"),
                    Column.number("bytes")),
                zone());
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
              RetentionChange.spell(snapshot.retention().of(tier.tier())),
              hasData ? Instant.ofEpochSecond(start) : null,
              hasData ? Instant.ofEpochSecond(end) : null,
              (long) tier.segments(),
              tier.bytes()));
    }
    rows.finish();
    if (unsealed && format() == Format.TABLE) {
      shell.say("The newest data is not in segments yet: the writer seals it by the hour and day.");
    }
  }

  private void printPeriods(Shell shell, Snapshot snapshot, List<Metric> metrics) {
    if (!metrics.isEmpty()) {
      LongSummaryStatistics data = extent(metrics);
      shell.say("");
      String heading = "Kept  ";
      for (String line : new Periods(snapshot, data.getMin(), data.getMax()).lines(zone())) {
        shell.say(heading + line);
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

  private Format format() {
    return format.or(Format.TABLE);
  }

  private ZoneId zone() {
    return zone.or(ZoneOffset.UTC);
  }
}
