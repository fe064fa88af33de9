package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.query.Answer;
import dev.tallyring.query.Question;
import dev.tallyring.store.Snapshot;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A question that has been read from its options, and writes its answer as rows. Immutable. */
public abstract class Inquiry {
  static final Option<Format> FORMAT =
      Option.choice("format", "FORMAT", Format.values(), "table (the default), csv or json.");

  final Options options;
  private final Format format;

  Inquiry(Options options) {
    this.options = options;
    format = options.get(FORMAT).orElse(options.defaultFormat());
  }

  /** A question's own options, then those that it shares with others, then the format. */
  static List<Option<?>> declare(List<Option<?>> own, List<Option<?>> shared) {
    List<Option<?>> all = new ArrayList<>(own);
    all.addAll(shared);
    all.add(FORMAT);
    return List.copyOf(all);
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
}
