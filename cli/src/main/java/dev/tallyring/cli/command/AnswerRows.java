package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.query.Answer;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Question;
import dev.tallyring.store.Snapshot;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints answers: their labels, then the command's own columns, then whether they are exact. */
final class AnswerRows {
  private final Output out;
  private final Format format;
  private final List<String> keys;
  private final RowWriter rows;
  private final Set<Exactness> explained = EnumSet.of(Exactness.EXACT);
  private final List<Exactness> unexplained = new ArrayList<>();

  /** RowWriter that are {@code endless} never get to {@link #finish}. */
  AnswerRows(
      Output out,
      Format format,
      ZoneId zone,
      List<String> keys,
      List<Column> own,
      boolean endless) {
    this.out = out;
    this.format = format;
    this.keys = keys;
    List<Column> columns = new ArrayList<>();
    for (String key : keys) {
      columns.add(Column.text(key));
    }
    columns.addAll(own);
    columns.add(Column.EXACT);
    rows = endless ? format.openEndless(out, columns, zone) : format.open(out, columns, zone);
  }

  static Arg<Format> formatFlag(Usage usage) {
    return usage.choice("--format", "FORMAT", Format.values(), "table (the default), csv or json.");
  }

  /**
   * Adds a row for each answer to a question, and says whether there was any.
   *
   * @param ownCells appends an answer's cells for the command's own columns
   */
  <A extends Answer> boolean addAll(
      Question<A> question, Snapshot snapshot, BiConsumer<A, List<@Nullable Object>> ownCells) {
    List<@Nullable Object> cells = new ArrayList<>();
    try (Stream<A> stream = ask(question, snapshot)) {
      for (Iterator<A> answers = stream.iterator(); answers.hasNext(); ) {
        A answer = answers.next();
        cells.clear();
        for (String key : keys) {
          cells.add(answer.group().getOrDefault(key, ""));
        }
        ownCells.accept(answer, cells);
        cells.add(format == Format.TABLE ? mark(answer.exactness()) : answer.exact());
        rows.add(cells);
        if (explained.add(answer.exactness())) {
          unexplained.add(answer.exactness());
        }
      }
    }
    return !cells.isEmpty();
  }

  void flush() {
    rows.flush();
    explain();
    out.flush();
  }

  void finish() {
    rows.finish();
    explain();
    out.flush();
  }

  /** The library refuses some combinations only once it is asked. */
  private static <A extends Answer> Stream<A> ask(Question<A> question, Snapshot snapshot) {
    try {
      return question.stream(snapshot);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** Ties a row of the table to the reason under it. */
  private static String mark(Exactness exactness) {
    return switch (exactness) {
      case EXACT -> "";
      case RANK_UNCERTAIN -> "~ rank";
      case SECONDS_EXPIRED -> "~ expired";
      case RUN_POSSIBLE -> "~ possible";
      case EDGE_CUTS_BUCKET -> "~ edge";
      case OVERFLOW -> "~ overflow";
      case DATA_MISSING -> "~ missing";
    };
  }

  private void explain() {
    if (format == Format.TABLE) {
      for (Exactness exactness : unexplained) {
        out.line(mark(exactness) + ": not exact, because " + exactness.reason() + ".");
      }
    }
    unexplained.clear();
  }
}
