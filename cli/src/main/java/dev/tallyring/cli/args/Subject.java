package dev.tallyring.cli.args;

import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.question.TimeOptions;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.LinkedHashSet;
import java.util.List;

/** What a question is about: the arguments that query, peaks, runs and chart have in common. */
public final class Subject {
  public static final String SELECTOR_HELP =
      "A metric, or some of its series: 'http{status=404}', 'http{status=~\"5..\",path!=\"/\"}'.";

  public final RangeFlags range;
  private final Arg<Path> store;
  private final Arg<Selector> selector;
  private final Arg<List<LocalTime>> hours;
  private final Arg<String> by;

  /** Declare this after the command's own flags, so that those lead its help. */
  public Subject(Usage usage) {
    store = usage.store();
    selector =
        usage.required(
            "SELECTOR",
            Selector::parse,
            SELECTOR_HELP + " Series are added up, or pooled if they are gauges.");
    by = usage.repeated("--by", "KEY", "Take each value of this label apart. Repeatable.");
    range = new RangeFlags(usage);
    hours =
        usage.value(
            "--hours",
            "HH:MM-HH:MM",
            TimeOptions::hours,
            "Only this part of each day: 19:00-07:00.");
  }

  public Store openStore(Shell shell) {
    return Store.builder(store.get()).clock(shell.clock()).openReadOnly();
  }

  public Selector selector() {
    return selector.get();
  }

  /** The selector, and the hours if only some count. */
  public String title() {
    return selector()
        + (hours.isGiven() ? ", " + hours.get().get(0) + "-" + hours.get().get(1) + " only" : "");
  }

  /** The labels of {@code --by}, each once. */
  public List<String> keys() {
    return List.copyOf(new LinkedHashSet<>(by.all()));
  }

  /** The whole subject, over a range. */
  public Query query(TimeRange over) {
    return ungrouped(selector(), over).by(keys().toArray(new String[0]));
  }

  /** Some series as one, over a range and the chosen hours. */
  public Query ungrouped(Selector series, TimeRange over) {
    Query query = over.query(series);
    return hours.isGiven() ? query.hours(hours.get().get(0), hours.get().get(1)) : query;
  }
}
