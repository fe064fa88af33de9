package dev.tallyring.cli.command;

import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.ingest.FileReport;
import dev.tallyring.formats.ingest.ImportReport;
import dev.tallyring.formats.ingest.Preview;
import dev.tallyring.formats.internal.chart.Sparkline;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Peaks;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** What an import prints when it has finished: what it read, and what the store now shows. */
final class ImportSummary {
  private static final int HEADING_CHARS = 9;
  private static final int SPARKLINE_CHARS = 60;
  private static final int MAX_DETAILED_METRICS = 3;
  private static final int MAX_NAMES = 6;
  private static final int MAX_BREAKDOWN_SERIES = 10_000;
  private static final long MAX_SECOND_TIER_DAYS = 5 * 366;

  private final Shell shell;
  private final Snapshot snapshot;
  private final ZoneId zone;

  ImportSummary(Shell shell, Snapshot snapshot, ZoneId zone) {
    this.shell = shell;
    this.snapshot = snapshot;
    this.zone = zone;
  }

  void print(ImportReport report, Path store) {
    String detected = "";
    for (FileReport file : report.files()) {
      printFile(file, !file.detected().equals(detected));
      detected = file.detected();
    }
    List<Selection> metrics = new ArrayList<>();
    for (String name : new TreeSet<>(report.seriesByMetric().keySet())) {
      snapshot.select(name).ifPresent(metrics::add);
    }
    if (report.isEmpty() || metrics.isEmpty()) {
      line("Stored", "nothing new");
      return;
    }
    long from = report.firstSecond();
    long to = report.lastSecond() + 1;
    line("Time", Periods.between(from, to, zone) + " (" + Times.length(to - from) + ")");
    if (metrics.size() <= MAX_DETAILED_METRICS) {
      for (Selection metric : metrics) {
        printMetric(
            metric, report.seriesByMetric().getOrDefault(metric.metric().name(), 0), from, to);
      }
    } else {
      long series = report.seriesByMetric().values().stream().mapToLong(count -> count).sum();
      line(
          "Metrics", Numbers.grouped(metrics.size()) + ", with " + Numbers.count(series, "series"));
      line("", some(metrics.stream().map(metric -> metric.metric().name()).toList()));
    }
    printRetention(metrics, from, to);

    String selector = Selector.of(metrics.get(0).metric().name()).toString();
    line(
        "Next",
        metrics.size() == 1
            ? "tallyring peaks " + Text.shellWord(store.toString()) + " " + Text.shellWord(selector)
            : "tallyring info " + Text.shellWord(store.toString()));
  }

  /** Lists the fields of a file. */
  static void print(Shell shell, Preview file) {
    boolean all = file.records() < Preview.MAX_RECORDS;
    line(
        shell,
        "Read",
        file.name() + ": " + (all ? "" : "the first ") + Numbers.count(file.records(), "record"));
    line(shell, "Format", file.detected());
    file.notes().forEach(note -> line(shell, "Note", ImportFlags.spell(note)));
    int width =
        file.fields().stream().mapToInt(field -> field.name().length()).reduce(5, Math::max) + 2;
    String row = "%s%s%8s %9s  %s";
    shell.say("");
    shell.say(
        String.format(
            Locale.ROOT,
            row,
            "field",
            Text.padding("field", width),
            "records",
            "distinct",
            "examples"));
    for (Preview.FieldSummary field : file.fields()) {
      String distinct =
          Numbers.grouped(field.distinct()) + (field.distinct() < Preview.MAX_DISTINCT ? "" : "+");
      String examples = String.join(" | ", field.examples());
      examples =
          examples.length() > SPARKLINE_CHARS
              ? examples.substring(0, SPARKLINE_CHARS) + "..."
              : examples;
      shell.say(
          String.format(
                  Locale.ROOT,
                  row,
                  field.name(),
                  Text.padding(field.name(), width),
                  Numbers.grouped(field.filled()),
                  distinct,
                  examples)
              .stripTrailing());
    }
    shell.say("");
  }

  private void printFile(FileReport file, boolean newDialect) {
    String lines = Numbers.count(file.lines(), "line");
    line(
        "Read",
        file.name()
            + switch (file.held()) {
              case NONE -> ": " + lines;
              case START ->
                  ": "
                      + Numbers.count(file.lines(), "new line")
                      + ", after "
                      + Numbers.grouped(file.heldLines())
                      + " that were already imported";
              case ALL -> ": already imported, so not counted again (--again would count it)";
            });
    if (newDialect && !file.detected().isEmpty()) {
      line("Format", file.detected());
    }
    if (file.badLines() > 0) {
      line("Skipped", Numbers.count(file.badLines(), "bad line"));
      shell.out().flush();
      file.badExamples().forEach(example -> shell.note(ImportFlags.spell(example)));
    }
    if (file.filteredLines() > 0) {
      line("Left out", Numbers.count(file.filteredLines(), "line") + " by --where");
    }
    if (file.missingValues() > 0) {
      line("Left out", Numbers.count(file.missingValues(), "missing value"));
    }
    if (file.shortSpans() > 0) {
      line(
          "Left out",
          Numbers.count(file.shortSpans(), "span") + " too short to cover a second mark");
    }
    file.notes().forEach(note -> line("Note", ImportFlags.spell(note)));
    shell.out().flush();
    file.warnings()
        .forEach(
            warning -> shell.note("Warning: " + file.name() + ": " + ImportFlags.spell(warning)));
  }

  private void printMetric(Selection series, int imported, long importFrom, long importTo) {
    Metric metric = series.metric();
    String labels = String.join(", ", series.labelNames());
    line(
        "Metric",
        metric.name()
            + ", a "
            + metric.kind()
            + ": "
            + Numbers.count(imported, "series")
            + (labels.isEmpty() ? "" : " by " + labels));
    long from = Math.max(importFrom, metric.firstSecond());
    long to = Math.min(importTo, metric.lastSecond() + 1);
    if (from >= to) {
      return;
    }
    Query query =
        Query.of(Selector.of(metric.name()))
            .from(Instant.ofEpochSecond(from))
            .to(Instant.ofEpochSecond(to));
    Optional<String> key = breakdownKey(series);
    Peaks peaks = query.peaks().top(1);
    for (Peak peak : key.map(peaks::breakdown).orElse(peaks).list(snapshot)) {
      printPeak(peak, metric.kind());
      key.ifPresent(label -> line("", label + ": " + shares(peak)));
    }
    int width =
        Math.max(10, Math.min(SPARKLINE_CHARS, shell.terminal().columns() - HEADING_CHARS - 1));
    line("", Sparkline.draw(snapshot, query, metric, from, to, width));
  }

  private void printPeak(Peak peak, Kind kind) {
    String value = (peak.exact() ? "" : "at least ") + Numbers.grouped(peak.value());
    String time = Times.iso(peak.start(), zone);
    switch (kind) {
      case COUNTER -> line("Busiest", value + " in the second " + time);
      case GAUGE -> line("Highest", value + " at " + time);
      case SPAN ->
          line(
              "Busiest",
              value
                  + " open at once from "
                  + time
                  + ", for "
                  + Times.length(Duration.between(peak.start(), peak.end()).toSeconds()));
    }
  }

  private void printRetention(List<Selection> metrics, long from, long to) {
    Periods periods = new Periods(metrics, from, to);
    List<String> lines = periods.lines(zone);
    if (periods.keepsEverySecond() && lines.size() == 1) {
      String kept =
          Times.kept(snapshot.retentionPolicy().of(metrics.get(0).metric().name()).seconds());
      line("Kept", "all by the second (the newest " + kept + " of data; --keep changes that)");
      return;
    }
    for (int i = 0; i < lines.size(); i++) {
      line(i == 0 ? "Kept" : "", lines.get(i));
    }
    if (!periods.keepsEverySecond()) {
      long days = Math.min(MAX_SECOND_TIER_DAYS, Duration.ofSeconds(to - from).toDays() + 1);
      line("", "Sums and peak seconds stay exact. To keep more seconds, import into");
      line("", "a new store with --keep second=" + days + "d.");
    }
  }

  /** The label that splits a metric into the fewest parts, if any splits it at all. */
  private static Optional<String> breakdownKey(Selection series) {
    boolean addsUp =
        switch (series.metric().kind()) {
          case COUNTER, SPAN -> true;
          case GAUGE -> false;
        };
    if (!addsUp || series.size() > MAX_BREAKDOWN_SERIES) {
      return Optional.empty();
    }
    return series.labelNames().stream()
        .filter(label -> series.groupBy(label).size() > 1)
        .min(Comparator.comparingInt(label -> series.groupBy(label).size()));
  }

  private static String shares(Peak peak) {
    return some(
        peak.breakdown().entrySet().stream()
            .filter(share -> share.getValue().longValue() > 0)
            .sorted(
                Map.Entry.comparingByValue(Comparator.comparingLong(Number::longValue).reversed()))
            .map(
                share ->
                    (share.getKey().isEmpty() ? "(none)" : share.getKey())
                        + " "
                        + Numbers.grouped(share.getValue()))
            .toList());
  }

  private static String some(List<String> items) {
    return items.size() <= MAX_NAMES
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, MAX_NAMES - 1))
            + " and "
            + Numbers.grouped(items.size() - MAX_NAMES + 1)
            + " more";
  }

  private void line(String heading, String text) {
    line(shell, heading, text);
  }

  private static void line(Shell shell, String heading, String text) {
    shell.say((heading + Text.padding(heading, HEADING_CHARS) + text).stripTrailing());
  }
}
