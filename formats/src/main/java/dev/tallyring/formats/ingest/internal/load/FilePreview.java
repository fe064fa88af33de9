package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.ImportMessage;
import dev.tallyring.formats.ingest.Preview;
import dev.tallyring.formats.ingest.internal.detect.Detector;
import dev.tallyring.formats.ingest.internal.input.Origin;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.plan.FieldPlan;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.plan.Plan;
import dev.tallyring.formats.ingest.internal.plan.RowFilter;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks at the fields of one input, and stores nothing. */
public final class FilePreview implements Preview {
  private static final int MAX_FIELDS = 200;

  private final String name;
  private final Map<String, Summary> fields = new LinkedHashMap<>();
  private final List<ImportMessage> notes = new ArrayList<>();
  private String detected = "";
  private long records;

  private FilePreview(String name) {
    this.name = Texts.printable(name);
  }

  /** The preview of an input, for an import that is made {@code now}. */
  public static Preview of(Origin origin, ImportSettings settings, LocalDateTime now) {
    return origin.read(
        settings.encoding,
        source -> {
          FilePreview preview = new FilePreview(origin.name());
          Detector detector = new Detector(source, settings, false);
          if (detector.isEmpty() || detector.isExport()) {
            preview.detected = detector.isEmpty() ? "empty" : "Tallyring's own export";
          } else {
            preview.read(source, detector.candidates(), settings, now);
          }
          return preview;
        });
  }

  private void read(
      Source source, List<Dialect> candidates, ImportSettings settings, LocalDateTime now) {
    Plan plan = null;
    try {
      plan = Plan.of(source, candidates, settings, "", now);
      plan.notes().forEach(note -> notes.add(new ImportMessage(note)));
    } catch (BadFile | BadOptionException e) {
      // The fields are what the user needs most to mend that.
      notes.add(
          e instanceof BadOptionException wrong
              ? wrong.explanation()
              : new ImportMessage(String.valueOf(e.getMessage())));
    }
    Dialect dialect = plan == null ? candidates.get(0) : plan.dialect();
    List<String> traits =
        new ArrayList<>(List.of(plan == null ? dialect.describe() : plan.describe()));
    traits.addAll(source.traits());
    detected = new ImportMessage(String.join("; ", traits)).toString();
    if (dialect instanceof FieldDialect withFields) {
      readFields(source, withFields, plan instanceof FieldPlan fieldPlan ? fieldPlan : null);
    } else {
      readSeries(source, (MetricDialect) dialect);
    }
  }

  private void readFields(Source source, FieldDialect dialect, @Nullable FieldPlan plan) {
    // The plan's own fields come first, so that its filter finds them in their slots.
    Set<Field> distinct = new LinkedHashSet<>(plan == null ? List.of() : plan.wanted());
    dialect.fields().stream()
        .limit(MAX_FIELDS)
        .forEach(
            field -> {
              distinct.add(field);
              fields.put(field.name(), new Summary(field.name()));
            });
    List<Field> wanted = List.copyOf(distinct);
    RowFilter filter = plan == null ? null : plan.newFilter();
    Records.scan(
        source,
        dialect,
        dialect.framingFor(wanted),
        dialect.reader(wanted),
        wanted.size(),
        (bytes, row, position) -> {
          if (filter == null || filter.accepts(bytes, row)) {
            records++;
            for (int slot = 0; slot < wanted.size(); slot++) {
              add(wanted.get(slot).name(), row.text(bytes, slot).strip());
            }
          }
          return records < MAX_RECORDS;
        });
  }

  private void readSeries(Source source, MetricDialect dialect) {
    Records.scan(
        source,
        dialect,
        dialect.framing(),
        dialect.reader(),
        MetricDialect.SAMPLES,
        (bytes, row, position) -> {
          records++;
          add("time", row.text(bytes, MetricDialect.TIME));
          for (int slot = MetricDialect.SAMPLES; slot < row.slots(); slot += 2) {
            try {
              MetricDialect.Name series =
                  dialect.name(row.text(bytes, MetricDialect.SERIES), row.text(bytes, slot));
              add("metric", series.metric());
              add("value", row.text(bytes, slot + 1));
              series.labels().forEach(this::add);
            } catch (BadLine e) {
              // The import will report it, with its line.
            }
          }
          return records < MAX_RECORDS;
        });
  }

  private void add(String field, String text) {
    if (!text.isEmpty() && (fields.containsKey(field) || fields.size() < 2 * MAX_FIELDS)) {
      fields.computeIfAbsent(field, Summary::new).add(text);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String detected() {
    return detected;
  }

  @Override
  public long records() {
    return records;
  }

  @Override
  public List<FieldSummary> fields() {
    return List.copyOf(fields.values());
  }

  @Override
  public List<ImportMessage> notes() {
    return List.copyOf(notes);
  }

  private static final class Summary implements FieldSummary {
    private static final int EXAMPLES = 3;
    private static final int KEPT_CHARS = 200;

    private final String name;
    private final Set<String> values = new LinkedHashSet<>();
    private long filled;

    Summary(String name) {
      this.name = Texts.printable(name);
    }

    void add(String text) {
      filled++;
      if (values.size() < MAX_DISTINCT) {
        values.add(text.substring(0, Math.min(KEPT_CHARS, text.length())));
      }
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long filled() {
      return filled;
    }

    @Override
    public int distinct() {
      return values.size();
    }

    @Override
    public List<String> examples() {
      return values.stream().limit(EXAMPLES).map(Texts::printable).toList();
    }
  }
}
