package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Aggregation;
import dev.tallyring.query.Row;
import dev.tallyring.query.Step;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code query}: aggregates of a range, whole or step by step. */
public final class QueryInquiry extends Inquiry {
  private enum Fill {
    PREVIOUS
  }

  private static final Option<List<Aggregate<?>>> AGG =
      Option.repeated(
          "agg",
          "NAME,...",
          Aggregate::parse,
          "The columns. By default those that suit the metric.");
  private static final Option<Step> STEP =
      Option.value(
          "step",
          "DURATION",
          Step::parse,
          "A row for each 30s, 5m, 2h, 1d, 1w, 1mo or 1y of the calendar.");
  private static final Option<Fill> FILL =
      Option.choice(
          "fill", "previous", Fill.values(), "Carry a gauge's last sample into empty steps.");

  static final List<Option<?>> OPTIONS = declare(List.of(AGG, STEP, FILL), Topic.OPTIONS);

  /** A writer flushes each second, so a step is whole this long after its end. */
  private static final Duration SETTLING = Duration.ofMillis(1_500);

  private static final Duration POLL = Duration.ofMillis(100);

  private final Topic topic;
  private final Set<Aggregate<?>> asked = new LinkedHashSet<>();
  private final @Nullable Step step;
  private final boolean fills;

  QueryInquiry(Options options) {
    super(options);
    topic = new Topic(options);
    options.all(AGG).forEach(asked::addAll);
    step = options.get(STEP).orElse(null);
    fills = options.get(FILL).isPresent();
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    Selection series = StrayLabels.select(topic.selector(), snapshot, reply.notes());
    List<Aggregate<?>> aggregates = aggregates(series.metric());
    Stream<Row> answers = ask(question(aggregates, topic.range(), step), snapshot);
    AnswerRows rows = rows(reply, topic.range().zone(), topic.keys(), columns(aggregates));
    rows.addAll(answers, cells(aggregates));
    rows.finish();
    topic.range().noteIfOutside(series, reply.notes());
  }

  /** Writes each step as it closes, until the range ends or the thread is interrupted. */
  public void follow(Store store, Reply reply) {
    Step each = step != null ? step : Step.of(Duration.ofSeconds(1));
    TimeRange range = topic.range();
    ZoneId zone = range.zone();
    List<Aggregate<?>> aggregates;
    try (Snapshot snapshot = store.snapshot()) {
      aggregates =
          aggregates(StrayLabels.select(topic.selector(), snapshot, reply.notes()).metric());
      // Refuses a bad question now, not a step later.
      ask(question(aggregates, range, each), snapshot).close();
    }
    List<Column> columns = AnswerRows.columns(topic.keys(), columns(aggregates));
    AnswerRows rows =
        new AnswerRows(
            format().openEndless(reply.out(), columns, zone, reply.lineWidth()), topic.keys());
    Instant end =
        Instant.ofEpochSecond(
            options.has(TimeRange.TO) ? range.toSecond() : Snapshot.END_OF_TIME_SECOND);
    Instant written = range.from() != null ? range.from() : each.floor(options.now(), zone);
    while (written.isBefore(end) && !Thread.currentThread().isInterrupted()) {
      Instant settled = store.clock().instant().minus(SETTLING);
      Instant closed = settled.isBefore(end) ? each.floor(settled, zone) : end;
      if (closed.isAfter(written)) {
        try (Snapshot snapshot = store.snapshot()) {
          TimeRange fresh = new TimeRange(written, closed, zone);
          rows.addAll(ask(question(aggregates, fresh, each), snapshot), cells(aggregates));
        }
        written = closed;
        rows.flush();
      } else {
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
    rows.flush();
  }

  private List<Aggregate<?>> aggregates(Metric metric) {
    return asked.isEmpty() ? Aggregate.defaultsFor(metric.kind()) : List.copyOf(asked);
  }

  private Aggregation question(
      List<Aggregate<?>> aggregates, TimeRange range, @Nullable Step each) {
    Aggregation question = topic.query(range).aggregate(aggregates);
    question = each != null ? question.step(each) : question;
    return fills ? question.fillPrevious() : question;
  }

  private static List<Column> columns(List<Aggregate<?>> aggregates) {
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

  private static BiConsumer<Row, List<@Nullable Object>> cells(List<Aggregate<?>> aggregates) {
    return (row, cells) -> {
      cells.add(row.start());
      cells.add(row.end());
      for (Aggregate<?> aggregate : aggregates) {
        cells.add(row.values().get(aggregate));
      }
    };
  }
}
