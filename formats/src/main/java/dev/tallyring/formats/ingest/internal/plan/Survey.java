package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at the fields of a file, in its first records or in all of them. */
final class Survey {
  private static final int SAMPLED_ROWS = 60;
  private static final int SAMPLED_FIELDS = 200;

  private final Source source;
  private final FieldDialect dialect;
  private @Nullable List<FieldSample> columns;
  private List<FieldFilter> filters = List.of();
  private List<Field> filtered = List.of();
  private @Nullable Chunk sample;

  Survey(Source source, FieldDialect dialect) {
    this.source = source;
    this.dialect = dialect;
  }

  /** The index in {@code wanted} of each of some fields. */
  static int[] slotsOf(List<Field> fields, List<Field> wanted) {
    int[] slots = new int[fields.size()];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = wanted.indexOf(fields.get(i));
    }
    return slots;
  }

  /** Whether the file is being followed, so that any field may still come. */
  boolean isLive() {
    return source.input().bookmark() != null;
  }

  FieldDialect dialect() {
    return dialect;
  }

  /**
   * Leaves out the records that some conditions on some fields refuse, since those may have other
   * fields and times. If the start of the file has no others, the sample is taken where they begin.
   */
  void restrict(List<FieldFilter> conditions, List<Field> fields) {
    filters = conditions;
    filtered = fields;
    columns = null;
    if (!conditions.isEmpty() && scanStart(List.of(), (bytes, row, position) -> false)) {
      long[] first = {-1};
      scan(List.of(), (bytes, row, position) -> (first[0] = position) < 0);
      if (first[0] < 0) {
        filters = List.of();
        filtered = List.of();
      } else {
        sample = Records.sampleAt(source, first[0], dialect.framing());
      }
    }
  }

  /** The start of each field, or of the first few hundred and of those named like a time. */
  List<FieldSample> columns(TimeFormat format) {
    if (columns == null) {
      List<Field> fields = new ArrayList<>();
      for (Field field : dialect.fields()) {
        boolean named = fields.size() < 2 * SAMPLED_FIELDS && Hints.isTimeName(field.name());
        if (fields.size() < SAMPLED_FIELDS || named) {
          fields.add(field);
        }
      }
      columns = columns(fields, format);
    }
    return columns;
  }

  /** The start of some fields, which are distinct. */
  List<FieldSample> columns(List<Field> fields, TimeFormat format) {
    List<List<String>> rows = new ArrayList<>();
    scanStart(
        fields,
        (bytes, row, position) -> {
          List<String> texts = new ArrayList<>();
          for (int slot = 0; slot < fields.size(); slot++) {
            texts.add(row.text(bytes, slot).strip());
          }
          rows.add(texts);
          return rows.size() < SAMPLED_ROWS;
        });
    List<FieldSample> found = new ArrayList<>();
    for (int slot = 0; slot < fields.size(); slot++) {
      List<String> texts = new ArrayList<>();
      for (List<String> row : rows) {
        texts.add(row.get(slot));
      }
      found.add(new FieldSample(fields.get(slot), texts, format));
    }
    return found;
  }

  /** Visits the records at the start of the file, and tells whether the visitor wants more. */
  boolean scanStart(List<Field> fields, Records.Visitor visitor) {
    sample = sample != null ? sample : Records.sample(source, dialect);
    List<Field> all = withFiltered(fields);
    return Records.scan(sample, dialect.reader(all), all.size(), filtering(all, visitor));
  }

  /** The same for all records, unless the file is a stream that is no longer kept. */
  boolean scan(List<Field> fields, Records.Visitor visitor) {
    List<Field> all = withFiltered(fields);
    return source.input().canReread()
        ? scanUnfiltered(all, filtering(all, visitor))
        : scanStart(fields, visitor);
  }

  /** The same without the conditions, for what all records tell about the file's times. */
  boolean scanUnfiltered(List<Field> fields, Records.Visitor visitor) {
    RecordReader reader = dialect.reader(fields);
    return source.input().canReread()
        ? Records.scan(source, dialect, dialect.framingFor(fields), reader, fields.size(), visitor)
        : Records.scan(Records.sample(source, dialect), reader, fields.size(), visitor);
  }

  private List<Field> withFiltered(List<Field> fields) {
    List<Field> all = new ArrayList<>(fields);
    for (Field field : filtered) {
      if (!all.contains(field)) {
        all.add(field);
      }
    }
    return all;
  }

  private Records.Visitor filtering(List<Field> all, Records.Visitor visitor) {
    RowFilter filter = new RowFilter(filters, slotsOf(filtered, all));
    return (bytes, row, position) ->
        !filter.accepts(bytes, row) || visitor.visit(bytes, row, position);
  }
}
