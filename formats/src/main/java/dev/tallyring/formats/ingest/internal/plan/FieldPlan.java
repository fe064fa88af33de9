package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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

  FieldPlan(Survey survey, ImportSettings settings, String name, LocalDate today) {
    this.survey = survey;
    this.settings = settings;
    this.use = settings.useOr(settings.values.isEmpty() ? Use.AMOUNT : Use.SAMPLE);
    FieldLookup lookup = new FieldLookup(survey);
    for (String value : settings.values) {
      values.add(lookup.find("`value`", value));
      metrics.add(settings.values.size() == 1 ? name : name + "." + value);
    }
    for (String label : settings.labelFields.values()) {
      labels.add(lookup.find("`label`", label));
    }
    if (values.isEmpty()) {
      metrics.add(name);
    }
    List<Field> end = settings.end == null ? List.of() : lookup.parts("`end`", settings.end);
    List<Field> taken = new ArrayList<>(values);
    taken.addAll(end);
    TimeChoice choice = new TimeChoice(survey, settings, taken);
    List<Field> start =
        settings.time == null
            ? choice.find()
            : choice.withDate(lookup.parts("`time`", settings.time));
    // An end's own date goes with it only if the start has one too.
    end = start.size() > 1 ? choice.withDateBefore(end) : end;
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
    times = new TimePlan(survey, settings, start, end, today);
    List<String> texts = new ArrayList<>(firstValues());
    texts.removeAll(settings.missingTexts);
    for (String text : texts) {
      if (text.startsWith("-999") && text.matches("-999+([.,](0+|9+))?")) {
        remarks.add(
            text
                + " often stands for no value, but was stored as a number. `missing "
                + text
                + "` would leave it out.");
        break;
      }
    }
    decimals =
        new DecimalPlan(
            survey, values, texts, use == Use.AMOUNT || use == Use.WEIGHT, settings.decimalMark);
    for (List<Field> fields : List.of(start, end, values, labels)) {
      for (Field field : fields) {
        if (!wanted.contains(field)) {
          wanted.add(field);
        }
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

  /** A reader of the rows' values, for one thread. */
  public NumberReader newNumberReader() {
    return new NumberReader(decimals::markFor, decimals.unit());
  }

  @Override
  public String describe() {
    return dialect().describe() + times.describe() + decimals.describe();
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
