package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import java.time.LocalTime;
import java.util.LinkedHashSet;
import java.util.List;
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

  /** The options that it reads. */
  public static final List<Option<?>> OPTIONS =
      List.of(SELECTOR, BY, TimeRange.FROM, TimeRange.TO, TimeRange.LAST, TimeRange.ZONE, HOURS);

  private final Selector selector;
  private final List<String> keys;
  private final TimeRange range;
  private final List<LocalTime> hours;

  /** Reads the {@link #OPTIONS}. */
  public Topic(Options options) {
    selector = options.get(SELECTOR).orElseThrow();
    keys = List.copyOf(new LinkedHashSet<>(options.all(BY)));
    range = TimeRange.parse(options);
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
    return hours.isEmpty() ? query : query.hours(hours.get(0), hours.get(1));
  }
}
