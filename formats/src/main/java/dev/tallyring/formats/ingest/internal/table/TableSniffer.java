package dev.tallyring.formats.ingest.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a table's delimiter, header and first row of data, from the start of its file. */
public final class TableSniffer {
  /** In the order in which they win a tie: the rarer in text, the likelier on purpose. */
  private static final String DELIMITERS = "\t;|, ";

  private static final int MAX_ROWS = 100;
  private static final int MAX_LINES = 300;
  private static final int MAX_TIMES_IN_TITLES = 4;
  private static final int MAX_JUDGED_CELLS = 64;
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([\\t!-~])\"?\\r?\\n");

  /** A row with text in it. {@code filled} counts its cells up to the last that is not empty. */
  private record Line(
      int start, int next, List<String> cells, List<Look> looks, int filled, boolean comment) {
    boolean hasTime() {
      for (Look look : looks) {
        if (look.isTime()) {
          return true;
        }
      }
      return false;
    }

    int count(Look look) {
      return Collections.frequency(looks, look);
    }
  }

  private final Source source;
  private final Hints hints;
  private final char delimiter;
  private final List<Line> lines = new ArrayList<>();
  private final List<Line> timed = new ArrayList<>();
  private final int usualWidth;
  private final int usualRows;
  private boolean headerChanges;

  // What follows a second header says nothing about the first, but does about the delimiter.
  private int laterRows;
  private int laterLines;

  private TableSniffer(Source source, String head, int start, Hints hints, char delimiter) {
    this.source = source;
    this.hints = hints;
    this.delimiter = delimiter;
    split(head, start);
    if (hasTimesOnlyInTitles()) {
      timed.clear();
    }
    Map<Integer, Integer> rowsByWidth = new TreeMap<>();
    for (Line line : timed.isEmpty() ? numericOrAll() : timed) {
      rowsByWidth.put(line.cells.size(), rowsByWidth.getOrDefault(line.cells.size(), 0) + 1);
    }
    int width = 0;
    int rows = 0;
    for (Map.Entry<Integer, Integer> entry : rowsByWidth.entrySet()) {
      if (entry.getValue() >= rows) {
        width = entry.getKey();
        rows = entry.getValue();
      }
    }
    usualWidth = width;
    usualRows = rows;
  }

  /** The sniffer of the delimiter that makes the most sense, among {@code delimiters} if given. */
  public static TableSniffer best(
      Source source, String head, Hints hints, @Nullable String delimiters) {
    Matcher excel = EXCEL_HINT.matcher(head);
    boolean declared = excel.lookingAt();
    String choices = delimiters != null ? delimiters : declared ? excel.group(1) : DELIMITERS;
    choices = hints.delimiter() != null ? String.valueOf(hints.delimiter()) : choices;
    int start = declared ? excel.end() : 0;
    TableSniffer best = null;
    for (int i = 0; i < choices.length(); i++) {
      char delimiter = choices.charAt(i);
      if (head.indexOf(delimiter) >= 0 || delimiter == ',' || choices.length() == 1) {
        TableSniffer sniffer = new TableSniffer(source, head, start, hints, delimiter);
        best = best == null || sniffer.score() > best.score() ? sniffer : best;
      }
    }
    return Objects.requireNonNull(best);
  }

  private void split(String head, int start) {
    Cells delimited = new Cells(delimiter);
    Cells blanks = new Cells(' ');
    Chunk sample = Records.sample(source, 0, Framing.LINES);
    byte[] bytes = sample.bytes();
    ParsedRow row = new ParsedRow(1);
    Stamp stamp = new Stamp();
    Numeral numeral = new Numeral();
    Matcher mark = HeaderTest.COMMENT_MARK.matcher(head);
    for (int at = start, next;
        at < sample.length()
            && timed.size() + laterRows < MAX_ROWS
            && lines.size() + laterLines < MAX_LINES;
        at = next) {
      boolean comment = bytes[at] == '#';
      int from = comment && mark.region(at, head.length()).lookingAt() ? mark.end() : at;
      Cells cells = from > at && HeaderTest.isW3c(mark.group(), delimiter) ? blanks : delimited;
      next = cells.split(bytes, from, sample.length());
      if (cells.count() > RecordReader.MAX_FIELDS && lines.isEmpty() && delimiter != ' ') {
        throw new BadFile(1 + Ascii.countLines(bytes, 0, at), RecordReader.TOO_MANY_FIELDS);
      }
      List<String> texts = new ArrayList<>();
      List<Look> looks = new ArrayList<>();
      for (int cell = 0; cell < cells.count(); cell++) {
        row.clear(sample.length());
        cells.copy(bytes, cell, row, 0);
        row.trim(bytes, 0);
        texts.add(row.text(bytes, 0));
        if (cell < MAX_JUDGED_CELLS || cell == cells.count() - 1) {
          Look look = hints.timeFormat().look(bytes, row.from(0), row.to(0), stamp);
          boolean number = look == Look.OTHER && numeral.isNumber(bytes, row.from(0), row.to(0));
          looks.add(number ? Look.NUMBER : look);
        }
      }
      Line line =
          new Line(at, Math.min(next, sample.length()), texts, looks, cells.filled(bytes), comment);
      headerChanges = headerChanges || isNewHeader(line);
      if (headerChanges) {
        laterRows += !comment && line.hasTime() ? 1 : 0;
        laterLines++;
      } else if (line.filled > 0 && !TableReader.isOnlySeparators(bytes, at)) {
        lines.add(line);
        if (!comment && line.hasTime()) {
          timed.add(line);
        }
      }
    }
  }

  /** Whether a line names the time as the one above the rows so far does, but other columns. */
  private boolean isNewHeader(Line line) {
    if (timed.isEmpty() || line.filled < 2 || line.count(Look.OTHER) < line.looks.size()) {
      return false;
    }
    for (Line above : lines.subList(0, firstTimed())) {
      boolean alike =
          above.comment == line.comment
              && above.filled > 1
              && !above.cells.equals(line.cells)
              && !above.hasTime();
      // A title may be a small table too, but hardly one with several rows or the same names.
      boolean meant =
          timed.size() > 1
              || line.comment
              || above.cells.containsAll(line.cells)
              || line.cells.containsAll(above.cells);
      if (alike
          && meant
          && above.cells.stream()
              .anyMatch(name -> Hints.isTimeName(name) && line.cells.contains(name))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the start of the file shows a second header, or a first that is a comment, as in logs.
   */
  public boolean mayChangeHeader(TableDialect table) {
    return headerChanges || table.header().startsWith("#");
  }

  /** Titles may outnumber the rows, but seldom consist of numbers. */
  private List<Line> numericOrAll() {
    List<Line> numeric = new ArrayList<>(lines);
    numeric.removeIf(line -> line.filled < 3 || line.comment || !isNumeric(line));
    return numeric.size() > 1 ? numeric : lines;
  }

  /** As above a table with columns for year, month and day, whose header follows those times. */
  private boolean hasTimesOnlyInTitles() {
    if (timed.isEmpty() || timed.size() > MAX_TIMES_IN_TITLES) {
      return false;
    }
    Line last = timed.get(timed.size() - 1);
    boolean headed = false;
    int rows = 0;
    for (Line line : lines.subList(lines.indexOf(last) + 1, lines.size())) {
      rows += headed && line.filled > 1 && isNumeric(line) ? 1 : 0;
      headed |= nameScore(line) > 0;
    }
    return rows > timed.size();
  }

  /** Rows with a time count most, then that they are equally wide, then a header to match. */
  private int score() {
    if (timed.isEmpty()) {
      return usualWidth > 1 ? usualRows : 0;
    }
    int score = 10_000 + 2 * timed.size() + usualRows + 3 * laterRows;
    // Any date and time splits at its space, so that alone says little.
    score -= delimiter == ' ' ? (timed.size() + laterRows) / 4 : 0;
    int header = header();
    boolean named = header >= 0 && lines.get(header).filled == usualWidth;
    return score + (named ? 1 : 0);
  }

  /** Whether the text is a table whatever else it may look like. */
  public boolean isConvincing() {
    if (delimiter == ' ') {
      int header = header();
      return !timed.isEmpty()
          && header >= 0
          && (nameScore(lines.get(header)) > 0 || isAllNumbers());
    }
    boolean regular = usualRows * 10 >= timed.size() * 8;
    return timed.size() * 2 >= lines.size() - firstTimed()
        && !timed.isEmpty()
        && (regular || header() >= 0);
  }

  /**
   * Whether the text is a table by its header and its even rows, though no cell is a time in a
   * known form. Read in another way, a part of such a time could be taken for all of it.
   */
  public boolean isTableWithoutTimes() {
    int header = header();
    if (!timed.isEmpty() || usualWidth < 2 || header < 0) {
      return false;
    }
    List<Line> below = lines.subList(header + 1, lines.size());
    int even = 0;
    for (Line line : below) {
      even += line.cells.size() == usualWidth ? 1 : 0;
    }
    Line line = lines.get(header);
    return line.cells.size() == usualWidth
        && nameScore(line) > 0
        && even > 0
        && even * 10 >= below.size() * 8;
  }

  /** Whether the rows hold only times and numbers. */
  public boolean isAllNumbers() {
    int numeric = 0;
    for (Line line : timed) {
      numeric += line.count(Look.OTHER) == 0 ? 1 : 0;
    }
    return numeric * 2 > timed.size();
  }

  private int firstTimed() {
    return timed.isEmpty() ? lines.size() : lines.indexOf(timed.get(0));
  }

  /**
   * The index of the header, or -1. It is the row before the data that is most like one, and the
   * first of equals, so that a malformed first row of data is reported and not taken for the
   * header.
   */
  private int header() {
    if (Boolean.FALSE.equals(hints.header())) {
      return -1;
    }
    int best = -1;
    int bestScore = 0;
    int timesBefore = 0;
    for (int i = 0; i < lines.size() && timesBefore <= MAX_TIMES_IN_TITLES; i++) {
      Line line = lines.get(i);
      if (line.hasTime() || (timed.isEmpty() && isNumeric(line))) {
        timesBefore += line.comment ? 0 : 1;
        if (bestScore >= 8 && timesBefore > 0) {
          break;
        }
        continue;
      }
      int score = headerScore(line);
      // A title may have a date in it, but only a row that names the time outranks that.
      boolean eligible = timesBefore == 0 || (score >= 8 && !repeatsLayout(i));
      if (eligible && (score > bestScore || (score == bestScore && score > 0 && followsGap(i)))) {
        best = i;
        bestScore = score;
      }
    }
    if (best < 0 && Boolean.TRUE.equals(hints.header())) {
      return Math.min(firstOfUsualWidth(), lines.size() - 1);
    }
    return best;
  }

  /** Whether the rows before this one already look like those after it. */
  private boolean repeatsLayout(int index) {
    return index + 1 == lines.size()
        || lines.get(index - 1).looks.equals(lines.get(index + 1).looks);
  }

  private boolean followsGap(int index) {
    return index > 0
        && (lines.get(index - 1).next < lines.get(index).start || lines.get(index - 1).comment);
  }

  private static boolean isNumeric(Line line) {
    return line.count(Look.NUMBER) * 2 >= line.filled;
  }

  private int headerScore(Line line) {
    int names = nameScore(line);
    int named = line.cells.size() - Collections.frequency(line.cells, "");
    boolean exact = line.filled == usualWidth || line.cells.size() == usualWidth;
    int fit = exact && named * 2 > usualWidth ? 3 : named > 1 && named * 2 >= usualWidth ? 1 : 0;
    fit = delimiter == ' ' && Math.abs(line.filled - usualWidth) > 2 ? 0 : fit;
    if (names > 0 && (fit > 0 || (line.filled == 1 && !line.comment))) {
      return fit > 0 ? 8 + fit + names : 1;
    }
    return line.count(Look.NUMBER) > 0 || (line.comment && fit < 3) ? 0 : line.comment ? 1 : fit;
  }

  private int nameScore(Line line) {
    int score = 0;
    for (int i = 0; i < line.cells.size(); i++) {
      String cell = line.cells.get(i);
      boolean number = i < line.looks.size() && line.looks.get(i) == Look.NUMBER;
      score += !number && hints.names(cell) ? 2 : Hints.isTimeName(cell) ? 1 : 0;
    }
    return score;
  }

  private int firstOfUsualWidth() {
    int first = 0;
    while (first < lines.size() && !startsData(lines.get(first))) {
      first++;
    }
    return first;
  }

  private boolean startsData(Line line) {
    boolean title = line.filled == 1 && usualWidth > 1;
    boolean words = delimiter == ' ' && line.count(Look.OTHER) * 2 > line.filled;
    return !line.comment
        && (line.hasTime() || (line.cells.size() == usualWidth && !title && !words));
  }

  public TableDialect dialect() {
    int header = header();
    int first = header >= 0 ? header + 1 : firstOfUsualWidth();
    while (header >= 0
        && first < lines.size()
        && (isUnderline(lines.get(first))
            || (first <= header + 3 && isSubheading(lines.get(first))))) {
      first++;
    }
    List<Line> data = new ArrayList<>(lines.subList(first, lines.size()));
    data.removeIf(Line::comment);
    int widest = usualWidth;
    int irregular = 0;
    for (Line line : data) {
      widest = Math.max(widest, line.hasTime() ? line.filled : 0);
      irregular += line.cells.size() != usualWidth ? 1 : 0;
    }
    if (header < 0) {
      boolean ragged = delimiter == ' ' || irregular >= 3;
      List<String> names = Collections.nCopies(ragged ? widest : usualWidth, "");
      int start = first < lines.size() ? lines.get(first).start : 0;
      return new TableDialect(
          delimiter, Field.columns(names), "", start, ragged, titles(start > 0 ? first : 0), 0);
    }
    Line line = lines.get(header);
    List<String> names = names(line, data);
    int shortRows = 0;
    for (Line row : data) {
      shortRows += row.cells.size() < names.size() && row.hasTime() ? 1 : 0;
    }

    boolean ragged = shortRows >= 3 && delimiter != ' ';
    return new TableDialect(
        delimiter,
        Field.columns(names),
        textOf(line),
        lines.get(first - 1).next,
        ragged,
        titles(header),
        first - header - 1);
  }

  private List<String> titles(int count) {
    return lines.subList(0, count).stream().map(this::textOf).toList();
  }

  private String textOf(Line line) {
    return new String(source.head(), line.start, line.next - line.start, ISO_8859_1)
        .stripTrailing();
  }

  /** Dashes under a header, its units, or the widths and types of an RDB file. */
  private static boolean isUnderline(Line line) {
    for (String cell : line.cells) {
      if (!cell.matches("|[-=+:]{2,}+|\\[.*]|\\(.*\\)|\\d++[sdn]")) {
        return false;
      }
    }
    return true;
  }

  /**
   * A full row with words above the table's numbers, such as their units, or with a time's name.
   */
  private boolean isSubheading(Line line) {
    if (timed.isEmpty()) {
      // Between blanks, the columns of a year and a month have no cell in a row of units.
      return delimiter == ' '
          && isNumeric(lines.get(lines.size() - 1))
          && String.join("", line.cells).matches("\\D+");
    }
    if (timed.size() < 2
        || line.cells.size() != usualWidth
        || line.count(Look.OTHER) < line.looks.size()) {
      return false;
    }
    List<Look> below = timed.get(timed.size() - 1).looks;
    List<Look> first = timed.get(0).looks;
    boolean units = false;
    for (int i = 0; i < Math.min(MAX_JUDGED_CELLS, Math.min(usualWidth, below.size())); i++) {
      String cell = line.cells.get(i);
      if (below.get(i).isTime() && cell.matches("\\d.*")) {
        return false;
      }
      boolean numbers =
          below.get(i) == Look.NUMBER || (i < first.size() && first.get(i) == Look.NUMBER);
      units |= numbers ? !cell.isEmpty() : below.get(i).isTime() && Hints.isTimeName(cell);
    }
    return units;
  }

  /** The header's names, moved to the columns that they stand for. */
  private List<String> names(Line header, List<Line> data) {
    List<String> names = new ArrayList<>(header.cells.subList(0, header.filled));
    if (data.isEmpty()) {
      return names;
    }
    List<Look> looks =
        (timed.isEmpty() ? data : timed).get((timed.isEmpty() ? data : timed).size() - 1).looks;
    for (int i = 0; delimiter == ' ' && i + 1 < looks.size() && i < names.size(); i++) {
      // One name may stand over a date and its time of day.
      if (names.size() < usualWidth
          && looks.get(i) == Look.DATE
          && looks.get(i + 1) == Look.CLOCK) {
        names.add(i + 1, "");
      }
    }
    if (usualWidth == header.cells.size() + 1
        && names.size() < usualWidth
        && hasRowNames(header, data)) {
      names.add(0, "");
    } else if (usualWidth == names.size() + 1 && endsInMessages(header, data)) {
      names.add("");
    }
    while (names.size() < Math.min(usualWidth, header.cells.size())) {
      names.add("");
    }
    return names;
  }

  /**
   * Whether the rows end in quoted text that the header has no name for, as Windows saves events.
   * Where only some cells have quotes, no separator inside a cell can have shifted the columns.
   */
  private boolean endsInMessages(Line header, List<Line> data) {
    int quoted = 0;
    for (Line line : data) {
      if (line.cells.size() != usualWidth) {
        return false;
      }
      quoted += endsInQuote(line) ? 1 : 0;
    }
    return quoted > 0 && delimiter != ' ' && !endsInQuote(header);
  }

  private boolean endsInQuote(Line line) {
    int end = Ascii.trimEnd(source.head(), line.start, line.next - 1);
    return end > line.start && source.head()[end - 1] == '"';
  }

  /** Whether the rows start with a name or number that the header leaves out, as R writes them. */
  private boolean hasRowNames(Line header, List<Line> data) {
    Set<String> seen = new HashSet<>();
    boolean lastIsUsed = false;
    boolean numbered = true;
    boolean halves = delimiter == ',';
    Line last = header;
    for (Line line : data) {
      if (line.cells.size() == usualWidth) {
        if (!seen.add(line.cells.get(0))) {
          return false;
        }
        lastIsUsed |= line.filled == usualWidth;
        numbered &= line.cells.get(0).matches("\\d{1,8}") && !line.looks.get(0).isTime();
        halves &= String.join(",", line.cells).matches("(?s).*,-?\\d+,\\d+");
        last = line;
      }
    }
    for (int i = 0; i < header.filled && i + 1 < last.looks.size(); i++) {
      if (Hints.suggestsTime(header.cells.get(i)) && last.hasTime()) {
        boolean under = last.looks.get(i).isTime();
        return lastIsUsed && (numbered || (!under && last.looks.get(i + 1).isTime()));
      }
    }
    // The extra cell could also be the second half of a number with a decimal comma.
    return lastIsUsed && (numbered || (last.looks.get(0).isTime() && !halves));
  }
}
