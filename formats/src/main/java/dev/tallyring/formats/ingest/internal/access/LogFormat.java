package dev.tallyring.formats.ingest.internal.access;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An access log whose layout the user has pasted from the server's configuration: fixed text, with
 * a variable between each two pieces. Immutable.
 */
public final class LogFormat implements FieldDialect {
  /** What a variable's text can be. That tells where it ends, if the next fixed text does not. */
  enum Content {
    /** Anything. */
    TEXT,
    /** Text without blanks, or a list of such. */
    WORD,
    /** The same, starting as a number does. */
    NUMBER,
    /** A time, which has no bracket in it. */
    TIME
  }

  /**
   * One variable.
   *
   * @param names its own name, and then the usual ones that it also goes by
   * @param example a text with the marks that each of its values has, or empty
   */
  record Variable(List<String> names, Content content, String example) {}

  private final List<String> texts;
  private final List<Variable> variables;
  private final TimeFormat timeFormat;
  private final List<Field> fields;

  /** There is a text before each variable, and one after the last. */
  LogFormat(List<String> texts, List<Variable> variables, @Nullable String timePattern) {
    this.texts = List.copyOf(texts);
    this.variables = List.copyOf(variables);
    this.timeFormat = timePattern == null ? TimeFormat.COMMON : TimeFormat.named(timePattern);
    Set<String> names = new LinkedHashSet<>();
    variables.forEach(variable -> names.addAll(variable.names()));
    if (names.contains("request")) {
      names.addAll(List.of("method", "path", "protocol"));
    }
    if (names.contains("path")) {
      names.add("page");
    }
    this.fields = Field.columns(List.copyOf(names));
  }

  /**
   * Reads an nginx {@code log_format} or a pattern of Apache or Tomcat, alone or in its directive.
   *
   * @throws IllegalArgumentException if it has no variable, or an unknown one
   */
  public static LogFormat parse(String pasted) {
    return new LogFormatParser().parse(pasted);
  }

  /** How the format spells its times. */
  public TimeFormat timeFormat() {
    return timeFormat;
  }

  List<String> texts() {
    return texts;
  }

  List<Variable> variables() {
    return variables;
  }

  /** The variable that a name stands for, or -1. Its own name outranks another's usual one. */
  int variableOf(String name) {
    int found = -1;
    for (int i = variables.size() - 1; i >= 0; i--) {
      int place = variables.get(i).names().indexOf(name);
      boolean better =
          place == 0
              || (place > 0 && (found < 0 || variables.get(found).names().indexOf(name) > 0));
      found = better ? i : found;
    }
    return found;
  }

  @Override
  public String describe() {
    return "an access log in the given format";
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public @Nullable Field lateField(String name) {
    return null;
  }

  @Override
  public @Nullable Field time() {
    return fields.stream().filter(field -> field.name().equals("time")).findFirst().orElse(null);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return new LogFormatReader(this, wanted);
  }
}
