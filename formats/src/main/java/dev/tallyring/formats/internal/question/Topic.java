package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Combine;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.LocalTime;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** What a question is about: the options that query, peaks, runs and chart have in common. */
public final class Topic {
  /** How the help describes a selector. */
  public static final String SELECTOR_HELP =
      "A metric, or some of its series: 'http{status=404}', 'http{status=~\"5..\",path!=\"/\"}'.";

  private static final Option<Selector> SELECTOR =
      Option.selector(Option.Form.ARGUMENT, "Series are added up, or pooled if they are gauges.");
  static final Option<String> BY =
      Option.repeated(
          "by", "KEY", Function.identity(), "Take each value of this label apart. Repeatable.");
  private static final Option<List<LocalTime>> HOURS =
      Option.value(
          "hours", "HH:MM-HH:MM", TimeOptions::hours, "Only this part of each day: 19:00-07:00.");

  private static final Option<Combine> COMBINE =
      Option.choice(
          "combine",
          "WAY",
          Combine.values(),
          "For a gauge: sum adds its series up, each by its latest sample of the last five minutes."
              + " By default they pool their samples.");

  /** The options that it reads. */
  public static final List<Option<?>> OPTIONS =
      List.of(
          SELECTOR,
          BY,
          COMBINE,
          TimeRange.FROM,
          TimeRange.TO,
          TimeRange.LAST,
          TimeRange.ZONE,
          HOURS);

  private final Selector selector;
  private final List<String> keys;
  private final TimeRange range;
  private final List<LocalTime> hours;
  private final Combine combine;

  /** Reads the {@link #OPTIONS}. */
  public Topic(Options options) {
    selector = options.get(SELECTOR).orElseThrow();
    keys = List.copyOf(new LinkedHashSet<>(options.all(BY)));
    range = TimeRange.parse(options);
    combine = options.get(COMBINE).orElse(Combine.POOL);
    hours = options.get(HOURS).orElse(List.of());
  }

  /** Which series. */
  public Selector selector() {
    return selector;
  }

  /** The labels to group by, each once. */
  public List<String> keys() {
    return keys;
  }

  /** Which time. */
  public TimeRange range() {
    return range;
  }

  /** The selector, and the hours if only some count. */
  public String title() {
    return selector + (hours.isEmpty() ? "" : ", " + hours.get(0) + "-" + hours.get(1) + " only");
  }

  /** The whole topic, over a range. */
  public Query query(TimeRange over) {
    return ungrouped(selector, over).by(keys.toArray(new String[0]));
  }

  /** Some series as one, over a range and the chosen hours. */
  public Query ungrouped(Selector series, TimeRange over) {
    return refine(over.query(series));
  }

  /** Gives a query the options that are about neither series, range nor groups. */
  public Query refine(Query query) {
    Query combined = query.combine(combine);
    return hours.isEmpty() ? combined : combined.hours(hours.get(0), hours.get(1));
  }

  /** Whether the value of some series of this kind is the sum of theirs. */
  boolean addsUp(Kind kind) {
    return switch (kind) {
      case COUNTER, SPAN -> true;
      case GAUGE -> combine == Combine.SUM;
    };
  }

  /**
   * All series of the metric, with notes on what its asker may have meant otherwise.
   *
   * @throws NoMatchException if there is no such metric
   */
  Selection wholeMetric(Snapshot snapshot, Collection<Aggregate<?>> aggregates, Reply reply) {
    Selection all = Selector.of(selector.metric()).select(snapshot);
    noteIfTimer(snapshot, aggregates, reply.notes());
    return all;
  }

  /** Whoever asks a timer's counter for a percentile most likely wants one of its durations. */
  public void noteIfTimer(
      Snapshot snapshot, Collection<Aggregate<?>> aggregates, Consumer<String> notes) {
    String calls = selector.metric();
    String durations = calls + ".seconds";
    if (snapshot.select(durations).isPresent()
        && snapshot.select(calls).filter(all -> all.metric().kind() == Kind.COUNTER).isPresent()) {
      aggregates.stream()
          .filter(aggregate -> aggregate.name().startsWith("p"))
          .findFirst()
          .ifPresent(
              percentile ->
                  notes.accept(
                      (calls + " counts calls, so its " + percentile + " is one of calls a second.")
                          + (" For how long they took, ask " + Selector.of(durations) + ".")));
    }
  }
}
