package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.query.Aggregate;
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

  private static final Option<Step> STEP =
      Option.value(
          "step", "DURATION", Step::parse, "With --agg: judge steps of this length, not seconds.");
  private static final Option<Aggregate<?>> AGG =
      aggregateOption("With --step: what to judge each step by, such as p99.");

  static final List<Option<?>> OPTIONS =
      declare(List.of(ABOVE, BELOW, FOR, STEP, AGG), Topic.OPTIONS, LIMITS);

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
    options.require(STEP, AGG);
    options.require(AGG, STEP);
    Runs ofSeconds = limited(topic.query(topic.range())).runs();
    Runs runs =
        options
            .get(STEP)
            .map(
                step ->
                    options.blame(
                        AGG, () -> ofSeconds.judgedBy(step, options.get(AGG).orElseThrow())))
            .orElse(ofSeconds);
    runs = above.map(runs::above).orElse(runs);
    runs = below.map(runs::below).orElse(runs);
    question = options.get(FOR).map(Step::longest).map(runs::lasting).orElse(runs);
  }

  @Override
  public void answer(Snapshot snapshot, Reply reply) {
    Selection series = topic.wholeMetric(snapshot, options.all(AGG), reply);
    Stream<Run> runs = ask(question, snapshot);
    StrayLabels.note(topic.selector(), snapshot, reply);
    Column max =
        new Column("max", options.get(AGG).map(Inquiry::typeOf).orElse(Column.Type.NUMBER));
    List<Column> columns =
        List.of(Column.time("start"), Column.time("end"), Column.number("seconds"), max);
    AnswerRows rows = rows(reply, topic.range().zone(), topic.keys(), columns);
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
