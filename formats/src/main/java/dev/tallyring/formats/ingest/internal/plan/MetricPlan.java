package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** How to read a file whose records name their own series. */
public final class MetricPlan implements Plan {
  private final MetricDialect dialect;
  private final ImportSettings settings;
  private final String fileMetric;
  private final boolean oneMetric;
  private final Set<String> wantedFields = new HashSet<>();

  /**
   * Checks the options.
   *
   * @param fileMetric the metric of series that have no name
   * @param likeliest whether the file looks most like this dialect
   */
  MetricPlan(MetricDialect dialect, ImportSettings settings, String fileMetric, boolean likeliest) {
    this.fileMetric = fileMetric;
    this.oneMetric = dialect.hasOneMetric();
    this.dialect = dialect;
    this.settings = settings;
    boolean labelled = !settings.labelFields.isEmpty();
    if (settings.time != null || settings.hasSpans() || (labelled && !likeliest)) {
      throw new BadOptionException(
          "`time`, `end` and `duration` do not apply to "
              + dialect.describe()
              + ", which has its own time. Leave them out, or give another `inputFormat`.");
    }
    settings.values.forEach(value -> wantedFields.add(Texts.fold(value)));
  }

  @Override
  public MetricDialect dialect() {
    return dialect;
  }

  @Override
  public Framing framing() {
    return dialect.framing();
  }

  /** A reader of times, for one thread. */
  public TimeReader newTimeReader() {
    return TimeReader.ofPlainDates(settings.zone, settings.timeFormatOrCommon());
  }

  /** Whether there are any conditions. */
  public boolean hasFilters() {
    return !settings.filters.isEmpty();
  }

  /** Whether a series meets the conditions, which are on its labels or its {@code metric}. */
  public boolean accepts(MetricDialect.Name name) {
    for (FieldFilter filter : settings.filters) {
      boolean ofName = Set.of("__name__", "metric").contains(filter.field());
      if (!filter.accepts(
          name.labels().getOrDefault(filter.field(), ofName ? name.metric() : ""))) {
        return false;
      }
    }
    return true;
  }

  /** Whether {@code value} picks a series, by its metric or its Influx field. */
  public boolean picks(MetricDialect.Name name, String field) {
    return wantedFields.isEmpty()
        || wantedFields.contains(Texts.fold(field))
        || wantedFields.contains(Texts.fold(name.metric()));
  }

  /** The metric that a series goes to: {@code name} comes before the file's own name. */
  public String metric(MetricDialect.Name name) {
    if (name.metric().isEmpty() || (settings.name != null && oneMetric)) {
      return fileMetric;
    }
    return settings.name == null ? name.metric() : settings.name + "." + name.metric();
  }

  /** A series' labels, with those of {@code set} in place of any that have their keys. */
  public Map<String, String> labels(MetricDialect.Name name) {
    Map<String, String> labels = new TreeMap<>(name.labels());
    labels.putAll(settings.fixedLabels);
    return labels;
  }

  /** What a series' values are. */
  public Use use(MetricDialect.Name name) {
    return settings.useOr(name.runningTotal() ? Use.RUNNING_TOTAL : Use.SAMPLE);
  }

  @Override
  public String describe() {
    return dialect.describe();
  }

  @Override
  public List<String> notes() {
    return settings.labelFields.isEmpty()
        ? List.of()
        : List.of("`label` changes nothing here: all of the file's labels are kept.");
  }

  @Override
  public boolean mayReread() {
    return false;
  }
}
