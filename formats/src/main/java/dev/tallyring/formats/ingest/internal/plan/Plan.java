package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;

/** All that is settled about a file before its records are read. Any thread may use it. */
public sealed interface Plan permits FieldPlan, MetricPlan {
  /**
   * Plans with the first of some dialects that the options make sense in.
   *
   * @param name the metric, for a dialect that does not name its own
   * @throws BadFile or {@link BadOptionException}: what the likeliest dialect lacks, if none fits
   */
  static Plan of(
      Source source,
      List<Dialect> dialects,
      ImportSettings settings,
      String name,
      LocalDateTime now) {
    RuntimeException first = null;
    // A label that no line has rules a dialect out only as long as another may have it.
    for (int i = 0; i <= dialects.size(); i++) {
      Dialect dialect = dialects.get(i % dialects.size());
      try {
        return dialect instanceof FieldDialect fields
            ? new FieldPlan(new Survey(source, fields), settings, name, now, i == dialects.size())
            : new MetricPlan((MetricDialect) dialect, settings, name, i == 0);
      } catch (BadFile | BadOptionException e) {
        if (e instanceof BadFile fault && fault.isFinal()) {
          throw e;
        }
        first = first == null ? e : first;
      }
    }
    throw Objects.requireNonNull(first);
  }

  /** The file's dialect. */
  Dialect dialect();

  /** Where its records end. */
  Framing framing();

  /** What was detected, in words. Complete once the file has been read. */
  String describe();

  /** What the user should know. Complete once the file has been read. */
  List<String> notes();

  /** Whether a record may turn out to need another pass over the file. */
  boolean mayReread();
}
