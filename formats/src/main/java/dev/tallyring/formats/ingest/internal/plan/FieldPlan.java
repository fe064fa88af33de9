package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.layer.Overlay;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How to read a file whose records have fields: which to take, and into which slots of a row. */
public final class FieldPlan implements Plan {
  private final Survey survey;
  private final ImportSettings settings;
  private final Use use;
  private final TimePlan times;
  private final DecimalPlan decimals;
  private final List<Field> wanted = new ArrayList<>();
  private final List<Field> values = new ArrayList<>();
  private final List<Field> labels = new ArrayList<>();
  private final List<String> metrics = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  private final List<Field> filtered = new ArrayList<>();
  private final List<UnitPlan> units = new ArrayList<>();
  private final @Nullable Field duration;

  /** With {@code lenient}, a label may be a field that no record has yet. */
  FieldPlan(
      Survey survey, ImportSettings settings, String name, LocalDateTime now, boolean lenient) {
    this.survey = survey;
    this.settings = settings;
    this.use = settings.useOr(settings.values.isEmpty() ? Use.AMOUNT : Use.SAMPLE);
    FieldLookup lookup = new FieldLookup(survey);
    boolean mayLack = lenient && survey.isLive();
    for (FieldFilter filter : settings.filters) {
      filtered.add(lookup.find("`where`", filter.field(), mayLack));
    }
    survey.restrict(settings.filters, filtered);
    duration =
        settings.duration == null ? null : lookup.find("`duration`", settings.duration, mayLack);
    for (String value : settings.values) {
      Field field = lookup.find("`value`", value, mayLack);
      values.add(field);
      units.add(new UnitPlan(survey, field, settings, duration == null ? settings.unit : null));
      metrics.add(settings.values.size() == 1 ? name : name + "." + value);
    }
    for (String label : settings.labelFields.values()) {
      labels.add(lookup.find("`label`", label, lenient));
    }
    if (values.isEmpty()) {
      metrics.add(name);
    }
    List<Field> end = settings.end == null ? List.of() : lookup.parts("`end`", settings.end);
    List<Field> numbers = new ArrayList<>(values);
    if (duration != null) {
      numbers.add(duration);
    }
    List<Field> taken = new ArrayList<>(numbers);
    taken.addAll(end);
    TimeChoice choice = new TimeChoice(survey, settings, taken);
    List<Field> start =
        settings.time == null || isOwnTime()
            ? choice.find()
            : choice.withDate(lookup.parts("`time`", settings.time));
    // An end's own date goes with it only if the start has one too.
    end = start.size() > 1 ? choice.withDateBefore(end) : end;
    end = choice.withRest(end);
    Field clock = choice.unusedClock(start);
    if (clock != null) {
      remarks.add(
          "The times are dates, so they fall on midnight. `time "
              + Texts.quote(TimeColumn.nameOf(List.of(start.get(0), clock)))
              + "` would add the time of day.");
    }
    if (values.isEmpty() && (use == Use.SAMPLE || use == Use.RUNNING_TOTAL)) {
      throw new BadOptionException(
          (settings.cumulative ? "`cumulative`" : "`kind gauge`")
              + " needs `value`, the field with the numbers. "
              + lookup.listing());
    }
    times = new TimePlan(survey, settings, start, end, now);
    remarkOnSentinels();
    decimals =
        new DecimalPlan(
            survey,
            numbers,
            duration == null && (use == Use.AMOUNT || use == Use.WEIGHT),
            settings.decimalMark);
    for (List<Field> fields : List.of(start, end, numbers, labels, filtered)) {
      for (Field field : fields) {
        if (!wanted.contains(field)) {
          wanted.add(field);
        }
      }
    }
  }

  /** Columns are laid over a log only if the time that they name is the log's own. */
  private boolean isOwnTime() {
    return survey.dialect() instanceof Overlay overlay
        && !overlay.wholeEntries()
        && String.valueOf(settings.time).matches("\\d.*");
  }

  private void remarkOnSentinels() {
    for (String text : firstValues()) {
      if (text.startsWith("-999")
          && text.matches("-999+([.,](0+|9+))?")
          && !settings.missingTexts.contains(text)) {
        remarks.add(
            text
                + " often stands for no value, but was stored as a number. `missing "
                + text
                + "` would leave it out.");
        return;
      }
    }
  }

  private List<String> firstValues() {
    List<String> texts = new ArrayList<>();
    if (!values.isEmpty()) {
      for (FieldSample column :
          survey.columns(List.copyOf(new LinkedHashSet<>(values)), settings.timeFormatOrCommon())) {
        texts.addAll(column.texts());
      }
    }
    return texts;
  }

  @Override
  public FieldDialect dialect() {
    return survey.dialect();
  }

  /** What the values are. */
  public Use use() {
    return use;
  }

  /** The metric of each value, or the only one if each line counts 1. */
  public List<String> metrics() {
    return metrics;
  }

  /** The fields to read, each into the slot of its index. */
  public List<Field> wanted() {
    return wanted;
  }

  /** The slot of each value. */
  public int[] valueSlots() {
    return Survey.slotsOf(values, wanted);
  }

  /** The slot of each label. */
  public int[] labelSlots() {
    return Survey.slotsOf(labels, wanted);
  }

  /** The labels of a row's series. */
  public Map<String, String> labels(byte[] bytes, ParsedRow row) {
    Map<String, String> found = new TreeMap<>(settings.fixedLabels);
    int label = 0;
    for (String key : settings.labelFields.keySet()) {
      found.put(key, row.text(bytes, wanted.indexOf(labels.get(label++))));
    }
    return found;
  }

  /** A reader of the rows' times, for one thread. */
  public RowTimes newTimes() {
    return times.newReader(wanted);
  }

  /** A reader for each of the rows' values, for one thread. */
  public NumberReader[] newNumberReaders() {
    NumberReader[] readers = new NumberReader[units.size()];
    Arrays.setAll(readers, i -> new NumberReader(decimals::markFor, units.get(i)::unitFor));
    return readers;
  }

  /** The unit of each value. */
  public List<UnitPlan> units() {
    return units;
  }

  /** A reader of the spans' lengths for one thread, or null if those are not what the rows have. */
  public @Nullable SpanLengths newLengths() {
    return duration == null
        ? null
        : new SpanLengths(wanted.indexOf(duration), decimals::markFor, settings);
  }

  /** A filter of the rows, for one thread. */
  public RowFilter newFilter() {
    return new RowFilter(settings.filters, Survey.slotsOf(filtered, wanted));
  }

  /** A sentence with the dialect and its fields. */
  public String listing() {
    return new FieldLookup(survey).listing();
  }

  @Override
  public Framing framing() {
    return dialect().framingFor(wanted);
  }

  @Override
  public String describe() {
    return dialect().describe()
        + times.describe()
        + decimals.describe()
        + units.stream().map(UnitPlan::describe).distinct().collect(Collectors.joining());
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(times.notes());
    notes.addAll(remarks);
    if (values.isEmpty() && use == Use.AMOUNT && dialect().time() == null && labels.isEmpty()) {
      List<String> numbers = new ArrayList<>();
      for (FieldSample column : survey.columns(settings.timeFormatOrCommon())) {
        if (column.holdsNumbers() && !wanted.contains(column.field())) {
          numbers.add(column.field().name());
        }
      }
      if (!numbers.isEmpty()) {
        notes.add(
            "Each line counted 1. `value` would store the numbers of a field: "
                + Texts.list(numbers, 6)
                + ".");
      }
    }
    return notes;
  }

  @Override
  public boolean mayReread() {
    return times.mayReread() || decimals.mayReread();
  }
}
