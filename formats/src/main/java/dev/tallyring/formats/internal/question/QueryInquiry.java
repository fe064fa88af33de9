package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Aggregation;
import dev.tallyring.query.Row;
import dev.tallyring.query.Selector;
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

  private static final Option<Integer> TOP =
      Option.value(
          "top",
          "N",
          Option.wholeNumber(1, Integer.MAX_VALUE),
          "With --by: the N groups whose first aggregate is highest, highest first.");
  private static final Option<Boolean> SKIP_EMPTY =
      Option.toggle("skip-empty", "Leave out groups and steps without data.");
  private static final Option<Selector> PER =
      Option.value(
          "per",
          "SELECTOR",
          Selector::parse,
          "Add the column ratio: this sum divided by that selector's.");
  private static final Option<Step> COMPARE =
      Option.value(
          "compare",
          "DURATION",
          Step::parse,
          "Beside each column NAME, add NAME_before: the same for the period so much earlier.");

  static final List<Option<?>> OPTIONS =
      declare(List.of(AGG, STEP, TOP, SKIP_EMPTY, PER, COMPARE, FILL), Topic.OPTIONS, LIMITS);

  /** A writer flushes each second, so a step is whole this long after its end. */
  private static final Duration SETTLING = Duration.ofMillis(1_500);

  private static final Duration POLL = Duration.ofMillis(100);

  private static final int LONG_TABLE_ROWS = 1_000;

  private final Topic topic;
  private final Set<Aggregate<?>> asked = new LinkedHashSet<>();
  private final @Nullable Step step;
  private final boolean fills;
  private final boolean skipsEmpty;
  private final @Nullable Integer top;
  private final @Nullable Selector per;
  private final @Nullable Step earlier;

  QueryInquiry(Options options) {
    super(options);
    topic = new Topic(options);
    options.all(AGG).forEach(asked::addAll);
    step = options.get(STEP).orElse(null);
    fills = options.get(FILL).isPresent();
    skipsEmpty = options.isOn(SKIP_EMPTY);
    top = options.get(TOP).orElse(null);
    per = options.get(PER).orElse(null);
    earlier = options.get(COMPARE).orElse(null);
    options.require(TOP, Topic.BY);
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    Selection metric = topic.wholeMetric(snapshot, asked, reply);
    List<Aggregate<?>> aggregates = aggregates(metric.metric());
    Stream<Row> answers = ask(question(aggregates, topic.range(), step), snapshot);
    noteStrayLabels(snapshot, reply);
    AnswerRows rows = rows(reply, topic.range().zone(), topic.keys(), columns(aggregates));
    rows.addAll(answers, cells(aggregates));
    rows.finish();
    boolean shortened = top != null || skipsEmpty;
    if (format() == Format.TABLE
        && rows.count() > LONG_TABLE_ROWS
        && !shortened
        && !topic.keys().isEmpty()) {
      reply.note(
          ("That is " + Numbers.count(rows.count(), "row") + ". For fewer, add ")
              + (options.spell(SKIP_EMPTY) + " or " + options.spell(TOP) + " N."));
    }
    if (per == null) {
      topic.range().noteIfOutside(metric, reply.notes());
    }
    if (earlier != null && reachesBefore(metric.metric(), earlier.longest().toSeconds())) {
      reply.note(
          "The earlier period starts before the data, and counts that time as silent. "
              + Periods.extent(metric, topic.range().zone()));
    }
  }

  /** Whether the range, so much earlier, starts more than a little before a metric's data. */
  private boolean reachesBefore(Metric metric, long shiftSeconds) {
    long from = Math.max(topic.range().fromSecond(), metric.firstSecond());
    return from - metric.firstSecond() < 0.95 * shiftSeconds;
  }

  /** Writes each step as it closes, until the range ends or the thread is interrupted. */
  public void follow(Store store, Reply reply) {
    Step each = step != null ? step : Step.of(Duration.ofSeconds(1));
    TimeRange range = topic.range();
    ZoneId zone = range.zone();
    List<Aggregate<?>> aggregates;
    try (Snapshot snapshot = store.snapshot()) {
      aggregates = aggregates(topic.wholeMetric(snapshot, asked, reply).metric());
      // Refuses a bad question now, not a step later.
      ask(question(aggregates, range, each), snapshot).close();
      noteStrayLabels(snapshot, reply);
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

  private void noteStrayLabels(Snapshot snapshot, Reply reply) {
    StrayLabels.note(topic.selector(), snapshot, reply);
    if (per != null) {
      StrayLabels.note(per, snapshot, reply);
    }
  }

  private List<Aggregate<?>> aggregates(Metric metric) {
    return asked.isEmpty() ? Aggregate.defaultsFor(metric.kind()) : List.copyOf(asked);
  }

  private Aggregation question(
      List<Aggregate<?>> aggregates, TimeRange range, @Nullable Step each) {
    Aggregation question = limited(topic.query(range)).aggregate(aggregates);
    question = top != null ? question.top(top) : question;
    question = skipsEmpty ? question.skipEmpty() : question;
    question = per != null ? question.per(per) : question;
    question = earlier != null ? question.compare(earlier) : question;
    question = each != null ? question.step(each) : question;
    return fills ? question.fillPrevious() : question;
  }

  /** The keys of a row's values, in the order of their columns. */
  private List<Aggregate<?>> keys(List<Aggregate<?>> aggregates) {
    List<Aggregate<?>> own = new ArrayList<>(aggregates);
    if (per != null) {
      own.add(Aggregate.RATIO);
    }
    List<Aggregate<?>> keys = new ArrayList<>();
    for (Aggregate<?> aggregate : own) {
      keys.add(aggregate);
      if (earlier != null) {
        keys.add(aggregate.before());
      }
    }
    return keys;
  }

  private List<Column> columns(List<Aggregate<?>> aggregates) {
    List<Column> columns = new ArrayList<>(List.of(Column.time("start"), Column.time("end")));
    for (Aggregate<?> key : keys(aggregates)) {
      columns.add(new Column(key.name(), typeOf(key)));
    }
    return columns;
  }

  private BiConsumer<Row, List<@Nullable Object>> cells(List<Aggregate<?>> aggregates) {
    List<Aggregate<?>> keys = keys(aggregates);
    return (row, cells) -> {
      cells.add(row.start());
      cells.add(row.end());
      for (Aggregate<?> key : keys) {
        cells.add(row.values().get(key));
      }
    };
  }
}
