package dev.tallyring.formats.ingest.internal.record;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A field of a file.
 *
 * @param name as the file spells it, or the column's number if it has none
 * @param column its place, from 0, or {@link #KEYED}
 * @param exact whether letter case matters, because another field differs in nothing else
 */
public record Field(String name, int column, boolean exact) {
  /** The column of a field that is found by its key. */
  public static final int KEYED = -1;

  /** A field that is found by its key, in any letter case. */
  public static Field keyed(String name) {
    return new Field(name, KEYED, false);
  }

  public static List<Field> columns(List<String> names) {
    List<Field> fields = new ArrayList<>();
    for (String name : names) {
      int column = fields.size();
      fields.add(new Field(name.isBlank() ? String.valueOf(column + 1) : name, column, false));
    }
    return List.copyOf(fields);
  }

  /** For each of so many columns, its index in {@code wanted}, or -1. */
  public static int[] slots(List<Field> wanted, int columns) {
    int[] slots = new int[columns];
    Arrays.fill(slots, -1);
    for (int slot = 0; slot < wanted.size(); slot++) {
      if (wanted.get(slot).column() != KEYED) {
        slots[wanted.get(slot).column()] = slot;
      }
    }
    return slots;
  }
}
