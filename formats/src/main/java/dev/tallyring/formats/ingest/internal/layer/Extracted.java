package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BoundedMatcher;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fields that patterns find in a text. With a group called {@code time} it is a dialect by
 * itself, in which a line that has that group starts an entry.
 */
public final class Extracted implements FieldDialect {
  private final List<Extraction> extractions;
  private final Map<String, Field> fields = new LinkedHashMap<>();

  public Extracted(List<Extraction> extractions) {
    this.extractions = List.copyOf(extractions);
    for (Extraction extraction : extractions) {
      for (String name : extraction.groups().keySet()) {
        fields.putIfAbsent(Texts.fold(name), new Field(name, Field.KEYED, true));
      }
    }
  }

  /** These fields beside those of another dialect, searched in all lines of its entries. */
  public FieldDialect over(FieldDialect base) {
    return new Overlay(base, this, true);
  }

  /** These fields alone, given that there is a {@link #time}. */
  public FieldDialect alone() {
    return over(new EntriesByTime());
  }

  @Override
  public String describe() {
    return "fields from " + Texts.count(extractions.size(), "pattern");
  }

  @Override
  public List<Field> fields() {
    return List.copyOf(fields.values());
  }

  @Override
  public @Nullable Field time() {
    return fields.get("time");
  }

  /**
   * Reads all the text up to the limit as one record. Of two groups with one name, the first that
   * matches counts.
   */
  @Override
  public RecordReader reader(List<Field> wanted) {
    List<Search> list = new ArrayList<>();
    for (Extraction extraction : extractions) {
      int[] slots = new int[extraction.pattern().matcher("").groupCount() + 1];
      Arrays.fill(slots, -1);
      extraction
          .groups()
          .forEach((name, group) -> slots[group] = wanted.indexOf(fields.get(Texts.fold(name))));
      if (Arrays.stream(slots).anyMatch(slot -> slot >= 0)) {
        list.add(new Search(extraction.newMatcher(), slots));
      }
    }
    Search[] searches = list.toArray(new Search[0]);
    return (bytes, at, limit, row) -> {
      int end = limit;
      while (end > at && (bytes[end - 1] == '\n' || bytes[end - 1] == '\r')) {
        end--;
      }
      for (Search search : searches) {
        search.fill(bytes, at, end, row);
      }
      return limit;
    };
  }

  /** One pattern, and the slot of each of its groups or -1. */
  private static final class Search {
    private final BoundedMatcher matcher;
    private final int[] slots;

    Search(BoundedMatcher matcher, int[] slots) {
      this.matcher = matcher;
      this.slots = slots;
    }

    void fill(byte[] bytes, int from, int to, ParsedRow row) {
      if (!matcher.find(bytes, from, to)) {
        return;
      }
      for (int group = 1; group < slots.length; group++) {
        if (slots[group] >= 0 && !row.has(slots[group]) && matcher.start(group) >= 0) {
          row.set(slots[group], matcher.start(group), matcher.end(group));
        }
      }
      int nextLine = Ascii.lineEnd(bytes, matcher.end(0)) + 1;
      if (nextLine < to && matcher.find(bytes, nextLine, to)) {
        for (int group = 1; group < slots.length; group++) {
          row.markRepeated(matcher.start(group) >= 0 ? slots[group] : -1);
        }
      }
    }
  }

  /** Text of no known format, cut into entries. */
  private final class EntriesByTime implements FieldDialect {
    @Override
    public String describe() {
      return "text";
    }

    @Override
    public List<Field> fields() {
      return List.of();
    }

    @Override
    public @Nullable Field lateField(String name) {
      return null;
    }

    @Override
    public RecordReader reader(List<Field> wanted) {
      RecordReader times =
          Extracted.this.reader(List.of(Objects.requireNonNull(Extracted.this.time())));
      ParsedRow probe = new ParsedRow(1);
      return new RecordReader() {
        @Override
        public ParsedRow.Type peek(byte[] bytes, int at) {
          int end = Ascii.lineEnd(bytes, at);
          probe.clear(end);
          times.read(bytes, at, end, probe);
          return probe.has(0)
              ? ParsedRow.Type.DATA
              : Ascii.skipBlanks(bytes, at, end) == end
                  ? ParsedRow.Type.NOTHING
                  : ParsedRow.Type.CONTINUATION;
        }

        @Override
        public int read(byte[] bytes, int at, int limit, ParsedRow row) {
          row.passOver(peek(bytes, at));
          return Ascii.lineEnd(bytes, at) + 1;
        }
      };
    }
  }
}
