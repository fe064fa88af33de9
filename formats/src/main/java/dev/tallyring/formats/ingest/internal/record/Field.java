package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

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

  /** Holds the place of a field that another reader fills. No key is a blank. */
  public static final Field NONE = new Field(" ", KEYED, true);

  /** Some fields in their places, with {@link #NONE} for those that fail a test. */
  public static List<Field> only(List<Field> fields, Predicate<Field> test) {
    List<Field> kept = new ArrayList<>(fields);
    kept.replaceAll(field -> test.test(field) ? field : NONE);
    return kept;
  }

  /** Some fields, followed by those others whose names they do not have. */
  public static List<Field> union(List<Field> first, List<Field> others) {
    Set<String> names = new HashSet<>();
    first.forEach(field -> names.add(Texts.fold(field.name())));
    List<Field> all = new ArrayList<>(first);
    for (Field field : others) {
      if (!names.contains(Texts.fold(field.name()))) {
        all.add(field);
      }
    }
    return List.copyOf(all);
  }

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
