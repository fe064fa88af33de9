package dev.tallyring.formats.ingest.internal.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives the keys of a record their slots, or collects them to find out which a file has. */
public final class Keys {
  /** A field that comes later is still found, if an option names it. */
  private static final int SAMPLED_BYTES = 1 << 14;

  private final List<Field> wanted;
  private final byte[][] asciiNames;
  private final @Nullable Map<String, String> found;

  private Keys(List<Field> wanted, @Nullable Map<String, String> found) {
    this.wanted = wanted;
    this.found = found;
    this.asciiNames = new byte[wanted.size()][];
    for (int slot = 0; slot < asciiNames.length; slot++) {
      String name = wanted.get(slot).name();
      boolean ascii = US_ASCII.newEncoder().canEncode(name);
      asciiNames[slot] = ascii ? name.getBytes(US_ASCII) : new byte[0];
    }
  }

  public static Keys of(List<Field> wanted) {
    return new Keys(wanted, null);
  }

  /** The keys among some fields, in the slots of those; or null if there are none. */
  public static @Nullable Keys ofKeyed(List<Field> wanted) {
    List<Field> keys = Field.only(wanted, field -> field.column() == Field.KEYED);
    return Collections.frequency(keys, Field.NONE) == keys.size() ? null : of(keys);
  }

  /** The fields that a reader meets in a sample. */
  public static List<Field> in(Chunk sample, Function<Keys, RecordReader> readers) {
    Map<String, String> foldedByName = new LinkedHashMap<>();
    RecordReader reader = readers.apply(new Keys(List.of(), foldedByName));
    Records.scan(sample, reader, 0, (bytes, row, position) -> position < SAMPLED_BYTES);
    Map<String, Integer> spellings = new HashMap<>();
    for (String folded : foldedByName.values()) {
      spellings.put(folded, spellings.getOrDefault(folded, 0) + 1);
    }
    List<Field> fields = new ArrayList<>();
    for (Map.Entry<String, String> key : foldedByName.entrySet()) {
      boolean exact = spellings.getOrDefault(key.getValue(), 0) > 1;
      fields.add(new Field(key.getKey(), Field.KEYED, exact));
    }
    return List.copyOf(fields);
  }

  /** The slot of the key in a range, or -1. */
  public int slot(byte[] bytes, int from, int to) {
    if (found != null && found.size() < RecordReader.MAX_FIELDS && to > from && to - from < 1000) {
      String name = Texts.decode(bytes, from, to);
      found.putIfAbsent(name, Texts.fold(name));
    }
    return wantedSlot(bytes, from, to);
  }

  /** The same, for a key that is not to be listed among the file's fields. */
  public int wantedSlot(byte[] bytes, int from, int to) {
    for (int slot = 0; slot < asciiNames.length; slot++) {
      byte[] name = asciiNames[slot];
      if (name.length == 0
          ? matchesDecoded(wanted.get(slot), bytes, from, to)
          : name.length == to - from && matches(name, wanted.get(slot).exact(), bytes, from)) {
        return slot;
      }
    }
    return -1;
  }

  private static boolean matches(byte[] name, boolean exact, byte[] bytes, int from) {
    for (int i = 0; i < name.length; i++) {
      byte b = bytes[from + i];
      if (b != name[i] && (exact || Ascii.lower(b) != Ascii.lower(name[i]))) {
        return false;
      }
    }
    return true;
  }

  private static boolean matchesDecoded(Field field, byte[] bytes, int from, int to) {
    if (to - from > 6 * field.name().length()) {
      return false;
    }
    String key = Texts.decode(bytes, from, to);
    return field.exact()
        ? key.equals(field.name())
        : Texts.fold(key).equals(Texts.fold(field.name()));
  }
}
