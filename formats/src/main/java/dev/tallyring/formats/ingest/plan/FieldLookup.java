package dev.tallyring.formats.ingest.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.format.Field;
import dev.tallyring.formats.ingest.format.FieldDialect;
import dev.tallyring.formats.ingest.text.BadFile;
import dev.tallyring.formats.ingest.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the fields that flags name. */
final class FieldLookup {
  private static final int MAX_PARTS = 6;

  private final Survey survey;
  private final FieldDialect dialect;

  FieldLookup(Survey survey) {
    this.survey = survey;
    this.dialect = survey.dialect();
  }

  /** The field of a name or a number. */
  Field find(String flag, String name) {
    Field field = atStart(flag, name);
    // A log's own time is never meant as a value, but the time=12 of its messages may be.
    boolean shadowed =
        flag.equals("--value")
            && !dialect.isNumbered()
            && field != null
            && field.equals(dialect.time());
    if (field != null && !shadowed) {
      return field;
    }
    Field late = dialect.lateField(name);
    if (late != null && !survey.scan(List.of(late), (bytes, row, position) -> !row.has(0))) {
      return late;
    }
    throw new BadFile("There is no field " + Text.quote(name) + " for " + flag + ". " + listing());
  }

  /** The fields of {@code F} or {@code F1+F2}. */
  List<Field> parts(String flag, String names) {
    String[] parts = names.split("\\+", -1);
    if (parts.length > MAX_PARTS || atStart(flag, names) != null) {
      return List.of(find(flag, names));
    }
    List<Field> fields = new ArrayList<>();
    for (String part : parts) {
      Field field = find(flag, part.strip());
      if (fields.contains(field)) {
        throw new BadOptionException(flag + " " + names + " joins a field with itself.");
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
        + (names.isEmpty() ? "no fields" : Text.list(names, 30))
        + ".";
  }

  private @Nullable Field atStart(String flag, String name) {
    List<Field> same = new ArrayList<>();
    List<Field> alike = new ArrayList<>();
    List<Field> decorated = new ArrayList<>();
    String folded = Text.fold(name);
    for (Field field : dialect.fields()) {
      if (Text.fold(field.name()).equals(folded)) {
        (field.name().equals(name) ? same : alike).add(field);
      } else if (Text.stem(field.name()).equals(folded) && !name.matches("\\d+")) {
        decorated.add(field);
      }
    }
    List<Field> found = !same.isEmpty() ? same : !alike.isEmpty() ? alike : decorated;
    if (found.size() > 1) {
      throw new BadFile(
          found.size()
              + " fields are called "
              + Text.quote(name)
              + ". Give "
              + flag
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
