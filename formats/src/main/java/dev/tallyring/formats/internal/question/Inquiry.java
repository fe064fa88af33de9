package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Answer;
import dev.tallyring.query.Query;
import dev.tallyring.query.Question;
import dev.tallyring.query.Step;
import dev.tallyring.store.Snapshot;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A question that has been read from its options, and writes its answer as rows. Immutable. */
public abstract class Inquiry {
  static final Option<Format> FORMAT =
      Option.choice("format", "FORMAT", Format.values(), "table (the default), csv or json.");

  static final Option<Step> TIMEOUT =
      Option.value("timeout", "DURATION", Step::parse, "Give up after this long.");
  private static final Option<Integer> MAX_ROWS =
      Option.value(
          "max-rows",
          "N",
          Option.wholeNumber(1, Integer.MAX_VALUE),
          "Fail rather than print more rows than this.");

  /** The options that {@link #limited} reads. */
  static final List<Option<?>> LIMITS = List.of(TIMEOUT, MAX_ROWS);

  final Options options;
  private final Format format;

  Inquiry(Options options) {
    this.options = options;
    format = options.get(FORMAT).orElse(options.defaultFormat());
  }

  /** Lists of options one after the other, and then the format. */
  @SafeVarargs
  static List<Option<?>> declare(List<Option<?>>... lists) {
    List<Option<?>> all = new ArrayList<>();
    for (List<Option<?>> options : lists) {
      all.addAll(options);
    }
    all.add(FORMAT);
    return List.copyOf(all);
  }

  /** The asker's timeout, or the server's if that is shorter. */
  final Duration timeout() {
    Duration asked = options.get(TIMEOUT).map(Step::longest).orElse(options.timeout());
    return asked.compareTo(options.timeout()) < 0 ? asked : options.timeout();
  }

  /** A query that keeps to the limits on time and rows. */
  final Query limited(Query query) {
    Query timed = query.timeout(timeout());
    return options.get(MAX_ROWS).map(timed::maxRows).orElse(timed);
  }

  /** An option that names one aggregate. */
  static Option<Aggregate<?>> aggregateOption(String help) {
    return Option.value(
        "agg",
        "NAME",
        text -> {
          List<Aggregate<?>> named = Aggregate.parse(text);
          if (named.size() > 1) {
            throw new IllegalArgumentException("Name one aggregate, such as max or p99.");
          }
          return named.get(0);
        },
        help);
  }

  /** How the rows are written. */
  public final Format format() {
    return format;
  }

  /**
   * Writes the whole answer, and flushes it.
   *
   * @throws OptionException if the options do not go together
   * @throws NoMatchException if a selector or a label matches nothing
   * @throws WrongKindException if the metric's kind has no such answer
   */
  public abstract void answer(Snapshot snapshot, Reply reply);

  /** Starts to write answers: the labels of {@code keys}, these columns, and {@code exact}. */
  final AnswerRows rows(Reply reply, ZoneId zone, List<String> keys, List<Column> own) {
    return new AnswerRows(open(reply, zone, AnswerRows.columns(keys, own)), keys);
  }

  final RowWriter open(Reply reply, ZoneId zone, List<Column> columns) {
    return format.open(reply.out(), columns, zone, reply.lineWidth());
  }

  /** The library refuses some combinations only once it is asked. */
  static <A extends Answer> Stream<A> ask(Question<A> question, Snapshot snapshot) {
    try {
      return question.stream(snapshot);
    } catch (IllegalArgumentException e) {
      throw new OptionException(String.valueOf(e.getMessage()));
    }
  }

  /** How a table shows an aggregate: samples and counts in full, what was worked out rounded. */
  static Column.Type typeOf(Aggregate<?> aggregate) {
    return switch (aggregate.name().replace("_before", "")) {
      case "max_at" -> Column.Type.TIME;
      case "count", "min", "max", "first", "last", "open", "high", "low", "close" ->
          Column.Type.NUMBER;
      default -> Column.Type.COMPUTED;
    };
  }
}
