package dev.tallyring.formats.ingest.internal.table;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A table whose header changes, as when a server is restarted with other columns or files are
 * joined. One pass finds the headers, so that any chunk can then be read alone. A field is the
 * column of its name under each header, and absent under one that lacks it.
 */
public final class SectionedTable implements FieldDialect {
  private static final int MAX_HEADERS = 1000;
  private static final String DATE_DIRECTIVE = "#Date:";

  private final TableDialect first;
  private final Map<List<String>, TableDialect> tables = new HashMap<>();
  private final NavigableMap<Long, TableDialect> sections = new TreeMap<>();
  private final NavigableMap<Long, Long> statedMillis = new TreeMap<>();
  private List<Field> fields;

  private SectionedTable(TableDialect first) {
    this.first = first;
    this.fields = first.fields();
    tables.put(fields.stream().map(Field::name).toList(), first);
    sections.put(-1L, first);
  }

  /** The dialect of a table with some first header, once all of it has been searched for others. */
  public static FieldDialect of(Source source, TableDialect first) {
    if (first.header().isEmpty()) {
      return first;
    }
    SectionedTable table = new SectionedTable(first);
    HeaderTest test = new HeaderTest(first);
    for (int at = 0; at < first.dataStart(); at = Ascii.lineEnd(source.head(), at) + 1) {
      table.noteDate(source.head(), at, at);
    }
    Records.scan(
        source,
        first,
        first.framing(),
        new RecordReader() {
          private long offset;

          @Override
          public void begin(Chunk chunk) {
            offset = chunk.offset();
          }

          @Override
          public int read(byte[] bytes, int at, int limit, ParsedRow row) {
            table.noteDate(bytes, at, offset + at);
            table.noteHeader(test.names(bytes, at, limit), offset + at);
            return row.nothing(Ascii.lineEnd(bytes, at) + 1);
          }
        },
        0,
        (bytes, row, position) -> true);
    boolean dated = table.fields.stream().anyMatch(field -> field.name().equalsIgnoreCase("date"));
    return table.tables.size() == 1 && (dated || table.statedMillis.isEmpty()) ? first : table;
  }

  private void noteDate(byte[] bytes, int at, long position) {
    if (bytes[at] == '#' && Ascii.startsWith(bytes, at, bytes.length, DATE_DIRECTIVE)) {
      int end = Ascii.trimEnd(bytes, at, Ascii.lineEnd(bytes, at));
      long local =
          TimeReader.ofPlainDates(ZoneOffset.UTC, TimeFormat.COMMON)
              .local(bytes, Ascii.skipBlanks(bytes, at + DATE_DIRECTIVE.length(), end), end, 0);
      if (local != TimeReader.NOT_LOCAL) {
        statedMillis.put(position, local);
      }
    }
  }

  private void noteHeader(List<String> names, long position) {
    if (names.isEmpty()) {
      return;
    }
    if (tables.size() == MAX_HEADERS && !tables.containsKey(names)) {
      throw BadFile.ambiguity(
          "The table has more than " + MAX_HEADERS + " different headers, which is the limit.");
    }
    sections.put(position, tables.computeIfAbsent(names, first::withNames));
    List<String> all = new ArrayList<>();
    Field.union(fields, Field.columns(names)).forEach(field -> all.add(field.name()));
    fields = Field.columns(all);
  }

  @Override
  public String describe() {
    return first.describe() + (tables.size() > 1 ? ", which changes" : "");
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public boolean isNumbered() {
    return true;
  }

  @Override
  public boolean impliesDecimalPoint() {
    return first.impliesDecimalPoint();
  }

  @Override
  public NavigableMap<Long, Long> statedMillis() {
    return statedMillis;
  }

  @Override
  public Framing framing() {
    return first.framing();
  }

  @Override
  public int dataStart() {
    return first.dataStart();
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    IdentityHashMap<TableDialect, RecordReader> readers = new IdentityHashMap<>();
    return new RecordReader() {
      private long offset;
      private long from;
      private long to;
      private @Nullable RecordReader current;

      @Override
      public void begin(Chunk chunk) {
        offset = chunk.offset();
      }

      @Override
      public int read(byte[] bytes, int at, int limit, ParsedRow row) {
        long position = offset + at;
        if (current == null || position < from || position >= to) {
          Map.Entry<Long, TableDialect> section =
              Objects.requireNonNull(sections.floorEntry(position));
          from = section.getKey();
          to = Objects.requireNonNullElse(sections.higherKey(position), Long.MAX_VALUE);
          current =
              readers.computeIfAbsent(
                  section.getValue(), table -> table.reader(under(table, wanted)));
        }
        return position == from
            ? row.nothing(Ascii.lineEnd(bytes, at) + 1)
            : current.read(bytes, at, limit, row);
      }

      @Override
      public int readRun(byte[] bytes, int start, int end, int limit, RowRun rows) {
        return rows.fill(this, bytes, start, end, limit);
      }
    };
  }

  /** Some fields as one header has them. */
  private static List<Field> under(TableDialect table, List<Field> wanted) {
    List<Field> found = new ArrayList<>();
    for (Field field : wanted) {
      String name = Texts.fold(field.name());
      found.add(
          table.fields().contains(field)
              ? field
              : table.fields().stream()
                  .filter(own -> Texts.fold(own.name()).equals(name))
                  .findFirst()
                  .orElse(Field.NONE));
    }
    return found;
  }
}
