package dev.tallyring.formats.internal.output;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A column of results. Immutable.
 *
 * @param name its heading, which may be users' text
 * @param type what its cells hold; any cell may also be null, for unknown
 */
public record Column(String name, Type type) {
  /** What a column's cells hold. */
  public enum Type {
    /** A string. */
    TEXT,
    /** An {@code Instant}. */
    TIME,
    /** A {@code Long} or a {@code Double}, shown in full. */
    NUMBER,
    /** A number that was worked out, such as a mean. The table rounds it. */
    COMPUTED,
    /** Whether the row is exact: an {@code Exactness}, or in CSV also a {@code Boolean}. */
    EXACT
  }

  /** The last column of every answer. */
  public static final Column EXACT = new Column("exact", Type.EXACT);

  /** The columns' names, with {@code label_} before a label that is named like a later column. */
  static List<String> distinctNames(List<Column> columns) {
    String[] names = new String[columns.size()];
    Set<String> taken = new HashSet<>();
    for (int i = names.length - 1; i >= 0; i--) {
      names[i] = columns.get(i).name();
      while (!taken.add(names[i])) {
        names[i] = "label_" + names[i];
      }
    }
    return List.of(names);
  }

  /** A column of text. */
  public static Column text(String name) {
    return new Column(name, Type.TEXT);
  }

  /** A column of times. */
  public static Column time(String name) {
    return new Column(name, Type.TIME);
  }

  /** A column of numbers that are shown in full. */
  public static Column number(String name) {
    return new Column(name, Type.NUMBER);
  }

  /** A column of numbers that the table rounds. */
  public static Column computed(String name) {
    return new Column(name, Type.COMPUTED);
  }
}
