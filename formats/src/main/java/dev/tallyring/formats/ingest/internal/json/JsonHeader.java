package dev.tallyring.formats.ingest.internal.json;

import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names of the columns of JSON records that are arrays. They are the first such array, or a
 * member called "columns" before the records.
 *
 * @param names empty if the file has none
 * @param dataStart the offset from which the records follow
 */
record JsonHeader(List<String> names, int dataStart) {
  private static final Pattern ROW_START = Pattern.compile("\\s*+\\[");
  private static final Pattern MEMBER =
      Pattern.compile("\"(?:columns|column_names)\"\\s*+:\\s*+\\[");
  private static final Pattern NAME = Pattern.compile("\\s*+\"([^\"\\\\\\n]*+)\"\\s*+([,\\]])");

  /** The header of the array whose items start at {@code arrayStart}. */
  static JsonHeader of(Source source, String head, int arrayStart) {
    Matcher row = ROW_START.matcher(head).region(arrayStart, head.length());
    if (!row.lookingAt()) {
      return new JsonHeader(List.of(), arrayStart);
    }
    Matcher member = MEMBER.matcher(head).region(0, arrayStart);
    if (member.find()) {
      return new JsonHeader(strings(source, head, member.end()).names, arrayStart);
    }
    JsonHeader first = strings(source, head, row.end());
    boolean named = false;
    for (String name : first.names) {
      if (name.matches("\\d.*")) {
        return new JsonHeader(List.of(), arrayStart);
      }
      named |= Hints.suggestsTime(name);
    }
    return named ? first : new JsonHeader(List.of(), arrayStart);
  }

  /** The rest of an array and where it ends, or no names unless all its items are strings. */
  private static JsonHeader strings(Source source, String head, int from) {
    List<String> names = new ArrayList<>();
    Matcher name = NAME.matcher(head);
    for (int at = from; name.region(at, head.length()).lookingAt(); at = name.end()) {
      names.add(Texts.decode(source.head(), name.start(1), name.end(1)));
      if (name.group(2).equals("]")) {
        return new JsonHeader(names, name.end());
      }
    }
    return new JsonHeader(List.of(), from);
  }
}
