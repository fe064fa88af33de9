package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Subject;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Aggregation;
import dev.tallyring.query.Row;
import dev.tallyring.query.Step;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** {@code tallyring query}. */
final class QueryCommand implements Command {
  /** A writer flushes each second, so a step is whole this long after its end. */
  private static final Duration SETTLING = Duration.ofMillis(1_500);

  private static final Duration POLL = Duration.ofMillis(100);

  private enum Fill {
    PREVIOUS
  }

  private final Usage usage =
      new Usage(
          "query",
          "Aggregate a range, whole or step by step",
          """
          Counters and spans have sum, rate (or mean), min, max, max_at and percentiles
          such as p50 or p99.9, all of single seconds. Gauges have count, sum, mean, min,
          max, max_at, first, last and ohlc, all of samples. A row marked ~ is not exact,
          because it needs seconds that have expired; a note under the table says more.
          """,
          """
          tallyring query metrics http
          tallyring query metrics 'http{status=~"5.."}' --last 1d --step 1h
          tallyring query metrics http --by status --agg sum,p99 --format csv
          tallyring query metrics price --step 5m --agg ohlc --zone Europe/Brussels
          tallyring query metrics http --step 10s --last 5m --follow
          """);
  private final Arg<String> agg =
      usage.repeated("--agg", "NAME,...", "The columns. By default those that suit the metric.");
  private final Arg<Step> step =
      usage.value(
          "--step",
          "DURATION",
          Step::parse,
          "A row for each 30s, 5m, 2h, 1d, 1w, 1mo or 1y of the calendar.");
  private final Arg<Fill> fill =
      usage.choice(
          "--fill", "previous", Fill.values(), "Carry a gauge's last sample into empty steps.");
  private final Arg<String> follow =
      usage.flag(
          "--follow",
          "Keep printing each step (by default 1s) as it closes, until --to or Ctrl-C.");
  private final Subject subject = new Subject(usage);
  private final Arg<Format> format = AnswerRows.formatFlag(usage);

  private List<Aggregate<?>> aggregates = List.of();

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    TimeRange range = subject.range.resolve(shell.clock());
    if (agg.isGiven()) {
      List<Aggregate<?>> asked = agg.blame(() -> Aggregate.parse(String.join(",", agg.all())));
      aggregates = List.copyOf(new LinkedHashSet<>(asked));
    }
    try (Store store = subject.openStore(shell)) {
      AnswerRows rows;
      try (Snapshot snapshot = store.snapshot()) {
        Selection series = StrayLabels.select(subject.selector(), snapshot, shell::note);
        if (aggregates.isEmpty()) {
          aggregates = Aggregate.defaultsFor(series.metric().kind());
        }
        rows =
            new AnswerRows(
                shell.out(),
                format.or(Format.TABLE),
                range.zone(),
                subject.keys(),
                columns(),
                follow.isGiven());
        if (!follow.isGiven()) {
          rows.addAll(question(range), snapshot, this::cells);
          rows.finish();
          range.noteIfOutside(series, shell::note);
          return;
        }
        question(range).stream(snapshot).close(); // Refuses a bad question now, not a step later.
      }
      follow(
          store,
          subject.range.hasEnd() ? range : new TimeRange(range.from(), null, range.zone()),
          rows);
    }
  }

  private void follow(Store store, TimeRange range, AnswerRows rows) {
    ZoneId zone = range.zone();
    Instant end = Instant.ofEpochSecond(range.toSecond());
    Instant printed = range.from();
    if (printed == null) {
      printed = followStep().floor(store.clock().instant(), zone);
    }
    while (printed.isBefore(end) && !Thread.currentThread().isInterrupted()) {
      Instant settled = store.clock().instant().minus(SETTLING);
      Instant closed = settled.isBefore(end) ? followStep().floor(settled, zone) : end;
      if (closed.isAfter(printed)) {
        try (Snapshot snapshot = store.snapshot()) {
          rows.addAll(question(new TimeRange(printed, closed, zone)), snapshot, this::cells);
        }
        printed = closed;
        rows.flush();
      } else {
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
    rows.flush();
  }

  private Step followStep() {
    return step.or(Step.of(Duration.ofSeconds(1)));
  }

  private Aggregation question(TimeRange range) {
    Aggregation question = subject.query(range).aggregate(aggregates);
    if (step.isGiven() || follow.isGiven()) {
      question = question.step(followStep());
    }
    return fill.isGiven() ? question.fillPrevious() : question;
  }

  private List<Column> columns() {
    List<Column> columns = new ArrayList<>(List.of(Column.time("start"), Column.time("end")));
    for (Aggregate<?> aggregate : aggregates) {
      String name = aggregate.name();
      columns.add(
          switch (name) {
            case "max_at" -> Column.time(name);
            case "sum", "rate", "mean" -> Column.computed(name);
            default -> Column.number(name);
          });
    }
    return columns;
  }

  private void cells(Row row, List<@Nullable Object> cells) {
    cells.add(row.start());
    cells.add(row.end());
    for (Aggregate<?> aggregate : aggregates) {
      cells.add(row.values().get(aggregate));
    }
  }
}
