package dev.tallyring.formats.ingest.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells a line that names a table's columns anew: it has the name of the time's column, and neither
 * a number nor a time. For one thread.
 */
final class HeaderTest {
  static final Pattern COMMENT_MARK = Pattern.compile("#+ *(?:Fields: *|fields\\t)?(?=[^\\s,;|])");

  private final Cells cells;
  private final boolean commented;
  private final boolean w3c;
  private final String key;
  private final byte[] keyBytes;
  private final ParsedRow row = new ParsedRow(1);

  HeaderTest(TableDialect first) {
    cells = new Cells(isW3c(first.header(), first.delimiter()) ? ' ' : first.delimiter());
    commented = first.header().startsWith("#");
    w3c = first.header().startsWith("#Fields");
    List<String> names = first.fields().stream().map(Field::name).toList();
    // A W3C log may drop its date, but keeps its time.
    key =
        names.contains("time")
            ? "time"
            : names.stream()
                .filter(Hints::isTimeName)
                .findFirst()
                .or(() -> names.stream().filter(Hints::suggestsTime).findFirst())
                .orElse(names.isEmpty() ? "" : names.get(0));
    keyBytes = key.getBytes(UTF_8);
  }

  /** Whether a line is a W3C directive, whose names have blanks between them even above tabs. */
  static boolean isW3c(String line, char delimiter) {
    return line.startsWith("#Fields:") && delimiter == '\t';
  }

  /** The names in the line at a position, or none if it is no header. */
  List<String> names(byte[] bytes, int at, int limit) {
    if (commented && bytes[at] != '#') {
      return List.of();
    }
    int end = Ascii.lineEnd(bytes, at);
    if (!Ascii.contains(bytes, at, end, keyBytes)) {
      return List.of();
    }
    int from = Ascii.startsWith(bytes, at, end, "\357\273\277") ? at + 3 : at;
    Matcher mark = COMMENT_MARK.matcher(new String(bytes, from, end - from, ISO_8859_1));
    if (bytes[from] == '#' && !commented) {
      return List.of();
    }
    boolean marked = mark.lookingAt();
    if (marked && w3c && !mark.group().contains("Fields")) {
      return List.of();
    }
    cells.split(bytes, marked ? from + mark.end() : from, end);
    List<String> names = new ArrayList<>();
    for (int cell = 0; cell < cells.filled(bytes); cell++) {
      row.clear(limit);
      cells.copy(bytes, cell, row, 0);
      names.add(row.text(bytes, 0).strip());
    }
    return names.size() > 1
            && names.contains(key)
            && names.stream().noneMatch(name -> name.matches("[-+]?\\d[\\d.,:/ TZ+-]*"))
        ? names
        : List.of();
  }
}
