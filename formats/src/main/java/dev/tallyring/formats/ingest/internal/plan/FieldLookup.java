package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the fields that options name. */
final class FieldLookup {
  private static final int MAX_PARTS = 6;

  private final Survey survey;
  private final FieldDialect dialect;

  FieldLookup(Survey survey) {
    this.survey = survey;
    this.dialect = survey.dialect();
  }

  /** The field of a name or a number, which some record has. */
  Field find(String option, String name) {
    return find(option, name, false);
  }

  /** The same, but with {@code mayLack} also one that only a record to come could have. */
  Field find(String option, String name, boolean mayLack) {
    Field field = atStart(option, name);
    // A log's own time is never meant as a value, but the time=12 of its messages may be.
    boolean shadowed =
        option.equals("`value`")
            && dialect.lateField(name) != null
            && field != null
            && field.equals(dialect.time());
    if (field != null && !shadowed) {
      return field;
    }
    Field late = dialect.lateField(name);
    if (late != null
        && (mayLack
            || !survey.scanUnfiltered(List.of(late), (bytes, row, position) -> !row.has(0)))) {
      return late;
    }
    throw new BadFile(
        "There is no field " + Texts.quote(name) + " for " + option + ". " + listing());
  }

  /** The fields of {@code F} or {@code F1+F2}. */
  List<Field> parts(String option, String names) {
    String[] parts = names.split("\\+", -1);
    if (parts.length > MAX_PARTS || atStart(option, names) != null) {
      return List.of(find(option, names));
    }
    List<Field> fields = new ArrayList<>();
    for (String part : parts) {
      Field field = find(option, part.strip());
      if (fields.contains(field)) {
        throw new BadOptionException(
            option + " " + Texts.literal(names) + " joins a field with itself.");
      }
      fields.add(field);
    }
    return fields;
  }

  /** A sentence with the dialect and its fields. */
  String listing() {
    List<String> names = new ArrayList<>();
    dialect.fields().forEach(field -> names.add(field.name()));
    return "Read as "
        + dialect.describe()
        + ", the file has "
        + (names.isEmpty() ? "no fields" : Texts.list(names, 30))
        + ".";
  }

  private @Nullable Field atStart(String option, String name) {
    List<Field> same = new ArrayList<>();
    List<Field> alike = new ArrayList<>();
    List<Field> decorated = new ArrayList<>();
    String folded = Texts.fold(name);
    for (Field field : dialect.fields()) {
      if (Texts.fold(field.name()).equals(folded)) {
        (field.name().equals(name) ? same : alike).add(field);
      } else if (Texts.stem(field.name()).equals(folded) && !name.matches("\\d+")) {
        decorated.add(field);
      }
    }
    List<Field> found = !same.isEmpty() ? same : !alike.isEmpty() ? alike : decorated;
    if (found.size() > 1) {
      throw new BadFile(
          found.size()
              + " fields are called "
              + Texts.quote(name)
              + ". Give "
              + option
              + (!dialect.isNumbered() ? " the exact spelling. " : " the column's number. ")
              + listing());
    }
    if (found.isEmpty() && dialect.isNumbered() && name.matches("[1-9]\\d{0,5}")) {
      int column = Integer.parseInt(name) - 1;
      return column < dialect.fields().size() ? dialect.fields().get(column) : null;
    }
    return found.isEmpty() ? null : found.get(0);
  }
}
