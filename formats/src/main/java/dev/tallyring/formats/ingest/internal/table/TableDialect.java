package dev.tallyring.formats.ingest.internal.table;

import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;

/**
 * CSV, TSV, or columns with blanks between them.
 *
 * @param header the text of the header's line, which joined files repeat; or empty
 * @param ragged whether rows often stop early, so that it is no sign of damage
 * @param titles the lines with text before the header or the data, which may come again too
 * @param subheadings how many come between the two
 */
public record TableDialect(
    char delimiter,
    List<Field> fields,
    String header,
    int dataStart,
    boolean ragged,
    List<String> titles,
    int subheadings)
    implements FieldDialect {

  /** This table under another header. */
  TableDialect withNames(List<String> names) {
    return new TableDialect(
        delimiter, Field.columns(names), header, dataStart, ragged, titles, subheadings);
  }

  @Override
  public String describe() {
    String format =
        switch (delimiter) {
          case ',' -> "CSV";
          case ';' -> "CSV with semicolons";
          case '\t' -> "TSV";
          case ' ' -> "space-separated columns";
          default -> "columns separated by " + Texts.quote(String.valueOf(delimiter));
        };
    return format
        + (delimiter == ';' ? "," : "")
        + (header.isEmpty() ? " without a header" : " with a header")
        + (subheadings > 0 ? " of " + Texts.count(1 + subheadings, "line") : "")
        + (!titles.isEmpty() ? ", after " + Texts.count(titles.size(), "title line") : "");
  }

  @Override
  public Framing framing() {
    return new Cells(delimiter);
  }

  @Override
  public boolean isNumbered() {
    return true;
  }

  /** Spreadsheets write semicolons and tabs in countries with either mark. */
  @Override
  public boolean impliesDecimalPoint() {
    return delimiter != ';' && delimiter != '\t';
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return new TableReader(this, wanted);
  }
}
