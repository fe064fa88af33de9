package dev.tallyring.formats.ingest.internal.pairs;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;

/** Lines of {@code key:value} between tabs, known as LTSV. */
public record LabelledTabs(List<Field> fields) implements FieldDialect {
  private static final long TABS = Ascii.repeat('\t');

  /** The dialect of a sample, with the keys that it has. */
  public static LabelledTabs of(Chunk sample) {
    return new LabelledTabs(Keys.in(sample, LabelledTabs::reader));
  }

  /** Whether most lines of a sample have several such parts, and nothing else. */
  public static boolean fits(Chunk sample) {
    return Records.mostlyReads(
        sample,
        reader(Keys.of(List.of())),
        0,
        (bytes, row, at) -> bytes[Ascii.findInLine(bytes, (int) at, TABS)] == '\t');
  }

  @Override
  public String describe() {
    return "key:value between tabs";
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return reader(Keys.of(wanted));
  }

  private static RecordReader reader(Keys keys) {
    return new RecordReader() {
      @Override
      public int read(byte[] bytes, int from, int limit, ParsedRow row) {
        return readLine(keys, bytes, from, row);
      }

      @Override
      public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
        return rows.fill(this, bytes, from, to, limit);
      }
    };
  }

  private static int readLine(Keys keys, byte[] bytes, int from, ParsedRow row) {
    int lineEnd = Ascii.lineEnd(bytes, from);
    int end = Ascii.trimEnd(bytes, from, lineEnd);
    if (end == from || bytes[from] == '#') {
      return row.nothing(lineEnd + 1);
    }
    for (int at = from, to; at < end; at = to + 1) {
      to = Ascii.find(bytes, at, end, TABS);
      int colon = at;
      while (Ascii.isLetter(bytes[colon])
          || bytes[colon] == '_'
          || bytes[colon] == '@'
          || (colon > at
              && (Ascii.isDigit(bytes[colon]) || bytes[colon] == '.' || bytes[colon] == '-'))) {
        colon++;
      }
      if (to > at && (colon == at || bytes[colon] != ':')) {
        return row.fail(Texts.quote(bytes, at, to) + " is not key:value.", lineEnd + 1);
      }
      int slot = to > at ? keys.slot(bytes, at, colon) : -1;
      if (slot >= 0 && !row.has(slot)) {
        int value = Ascii.skipBlanks(bytes, colon + 1, to);
        // Web servers put brackets around their time, and a dash for nothing.
        boolean bracketed =
            bytes[value] == '[' && Ascii.isDigit(bytes[value + 1]) && bytes[to - 1] == ']';
        boolean dash = to - value == 1 && bytes[value] == '-';
        row.set(slot, bracketed || dash ? value + 1 : value, bracketed ? to - 1 : to);
      }
    }
    return lineEnd + 1;
  }
}
