package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.EntryFraming;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A dialect with further fields, which a second reader finds in the text of each record. The base
 * says what a record is. Both fill one row: each is given all wanted fields, with a placeholder for
 * those of the other.
 *
 * @param top its fields hide those of the base that have their names
 * @param wholeEntries whether the top sees all lines of an entry, or only the first
 */
public record Overlay(FieldDialect base, FieldDialect top, boolean wholeEntries)
    implements FieldDialect {
  @Override
  public String describe() {
    return base.describe() + ", with " + (wholeEntries ? top.describe() : "numbered columns");
  }

  /** The base's fields keep their places, since they may go by number. */
  @Override
  public List<Field> fields() {
    List<Field> fields = new ArrayList<>(base.fields());
    for (Field field : top.fields()) {
      fields.replaceAll(
          own -> Texts.fold(own.name()).equals(Texts.fold(field.name())) ? field : own);
    }
    return Field.union(List.copyOf(new LinkedHashSet<>(fields)), top.fields());
  }

  @Override
  public @Nullable Field lateField(String name) {
    return base.lateField(name);
  }

  @Override
  public boolean isNumbered() {
    return base.isNumbered();
  }

  @Override
  public @Nullable Field time() {
    return top.time() != null ? top.time() : base.time();
  }

  @Override
  public boolean impliesDecimalPoint() {
    return base.impliesDecimalPoint();
  }

  @Override
  public NavigableMap<Long, Long> statedMillis() {
    return base.statedMillis();
  }

  @Override
  public Framing framing() {
    return base.framing();
  }

  @Override
  public Framing framingFor(List<Field> wanted) {
    return wholeEntries && base.framing().equals(Framing.LINES)
        ? new EntryFraming(() -> base.reader(List.of()))
        : base.framingFor(ofBase(wanted));
  }

  @Override
  public int dataStart() {
    return base.dataStart();
  }

  @Override
  public boolean hasClosing() {
    return base.hasClosing();
  }

  @Override
  public boolean isClosing(byte[] bytes, int from, int to) {
    return base.isClosing(bytes, from, to);
  }

  private List<Field> ofBase(List<Field> wanted) {
    return Field.only(wanted, field -> !top.fields().contains(field));
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    RecordReader first = base.reader(ofBase(wanted));
    RecordReader second = top.reader(Field.only(wanted, top.fields()::contains));
    return new RecordReader() {
      @Override
      public void begin(Chunk chunk) {
        first.begin(chunk);
      }

      @Override
      public boolean isNewHeader(byte[] bytes, int at, int limit) {
        return first.isNewHeader(bytes, at, limit);
      }

      @Override
      public int read(byte[] bytes, int at, int limit, ParsedRow row) {
        int next = first.read(bytes, at, limit, row);
        if (row.type() != ParsedRow.Type.DATA) {
          return next;
        }
        while (wholeEntries && next < limit && bytes[next] != 0) {
          ParsedRow.Type line = first.peek(bytes, next);
          if (line == ParsedRow.Type.DATA) {
            break;
          }
          row.absorb(line);
          next = Ascii.lineEnd(bytes, next) + 1;
        }
        second.read(bytes, at, Math.min(next, limit), row);
        return next;
      }

      @Override
      public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
        return rows.fill(this, bytes, from, to, limit);
      }
    };
  }
}
