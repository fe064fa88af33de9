package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Hints;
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

  FieldDialect dialect() {
    return dialect;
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
    Chunk sample = Records.sample(source, dialect);
    return Records.scan(sample, dialect.reader(fields), fields.size(), visitor);
  }

  /** The same for all records, unless the file is a stream that is no longer kept. */
  boolean scan(List<Field> fields, Records.Visitor visitor) {
    return source.input().canReread()
        ? Records.scan(source, dialect, dialect.reader(fields), fields.size(), visitor)
        : scanStart(fields, visitor);
  }
}
