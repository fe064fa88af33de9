package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.query.Run;
import dev.tallyring.query.Runs;
import dev.tallyring.query.Step;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code runs}: the periods above or below a threshold. */
final class RunsInquiry extends Inquiry {
  private static final Option<Double> ABOVE =
      Option.value("above", "N", Option::decimal, "Seconds with more than this.");
  private static final Option<Double> BELOW =
      Option.value("below", "N", Option::decimal, "Seconds with less than this; 1 finds silences.");
  private static final Option<Step> FOR =
      Option.value("for", "DURATION", Step::parse, "Only periods that last at least this long.");

  static final List<Option<?>> OPTIONS = declare(List.of(ABOVE, BELOW, FOR), Topic.OPTIONS);

  private static final List<Column> COLUMNS =
      List.of(
          Column.time("start"), Column.time("end"), Column.number("seconds"), Column.number("max"));

  private final Topic topic;
  private final Runs question;

  RunsInquiry(Options options) {
    super(options);
    topic = new Topic(options);
    Optional<Double> above = options.get(ABOVE);
    Optional<Double> below = options.get(BELOW);
    if (above.isEmpty() && below.isEmpty()) {
      throw new OptionException(
          "The threshold is missing. Give "
              + (options.spell(ABOVE) + " N or " + options.spell(BELOW) + " N."));
    }
    if (above.orElse(Double.NEGATIVE_INFINITY) >= below.orElse(Double.POSITIVE_INFINITY)) {
      throw new OptionException(
          ("Nothing can be both " + options.spell(ABOVE) + " and " + options.spell(BELOW))
              + " these numbers. Swap them, or ask twice.");
    }
    Runs runs = topic.query(topic.range()).runs();
    runs = above.map(runs::above).orElse(runs);
    runs = below.map(runs::below).orElse(runs);
    question = options.get(FOR).map(Step::longest).map(runs::lasting).orElse(runs);
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    Selection series = StrayLabels.select(topic.selector(), snapshot, reply.notes());
    Stream<Run> runs = ask(question, snapshot);
    AnswerRows rows = rows(reply, topic.range().zone(), topic.keys(), COLUMNS);
    boolean any =
        rows.addAll(
            runs,
            (run, cells) ->
                cells.addAll(List.of(run.start(), run.end(), run.seconds(), run.max())));
    rows.finish();
    if (!any) {
      reply.note("There is no such period. " + Periods.extent(series, topic.range().zone()));
    }
  }
}
