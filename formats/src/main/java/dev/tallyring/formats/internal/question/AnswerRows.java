package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.RowWriter;
import dev.tallyring.query.Answer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes answers: their labels, then the question's own columns, then whether they are exact. */
final class AnswerRows {
  private final RowWriter rows;
  private final List<String> keys;
  private long count;

  /** The writer has the {@link #columns} of these keys. */
  AnswerRows(RowWriter rows, List<String> keys) {
    this.rows = rows;
    this.keys = keys;
  }

  static List<Column> columns(List<String> keys, List<Column> own) {
    List<Column> columns = new ArrayList<>();
    for (String key : keys) {
      columns.add(Column.text(key));
    }
    columns.addAll(own);
    columns.add(Column.EXACT);
    return columns;
  }

  /**
   * Adds a row for each answer, closes the stream, and says whether there was any.
   *
   * @param ownCells appends an answer's cells for the question's own columns
   */
  <A extends Answer> boolean addAll(
      Stream<A> stream, BiConsumer<A, List<@Nullable Object>> ownCells) {
    List<@Nullable Object> cells = new ArrayList<>();
    try (stream) {
      for (Iterator<A> answers = stream.iterator(); answers.hasNext(); ) {
        A answer = answers.next();
        cells.clear();
        for (String key : keys) {
          cells.add(answer.group().getOrDefault(key, ""));
        }
        ownCells.accept(answer, cells);
        cells.add(answer.exactness());
        rows.add(cells);
        count++;
      }
    }
    return !cells.isEmpty();
  }

  long count() {
    return count;
  }

  void flush() {
    rows.flush();
  }

  void finish() {
    rows.finish();
    rows.flush();
  }
}
