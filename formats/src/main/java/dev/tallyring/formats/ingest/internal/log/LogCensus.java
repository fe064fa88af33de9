package dev.tallyring.formats.ingest.internal.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.regex.Pattern;

/** Counts the signs of a log in the start of a text, for one way that entries might start. */
public final class LogCensus {
  private static final int MAX_ENTRIES = 100;

  /** After the time: {@code host program[pid]:}. */
  private static final Pattern SYSLOG_TAG = Pattern.compile(" +[\\w.:-]++ +[^\\s:]++: ");

  /** Milliseconds after a comma, as Python and Log4j write them. */
  private static final Pattern COMMA_MILLIS = Pattern.compile(":\\d\\d,\\d{3}$");

  private final EntryStart.Style style;
  private int shape;
  private int lines;
  private int entries;
  private int messages;
  private int prefixedYearless;
  private int levels;
  private int commaMillis;
  private int syslogTags;
  private boolean startsWithEntry;
  private boolean opensWithEntry;

  LogCensus(Chunk sample, TimeFormat timeFormat, EntryStart.Style style) {
    this.style = style;
    int[] slots =
        Field.slots(ApplicationLog.OWN_FIELDS.subList(0, 2), ApplicationLog.OWN_FIELDS.size());
    EntryStart start = new EntryStart(timeFormat, style);
    LogReader reader = new LogReader(start, slots, null, true);
    // A leading time may follow long stack traces, but one after a prefix must be in most lines.
    int maxLines =
        style.times() == EntryStart.Times.DATED && !style.prefixed() ? 2000 : MAX_ENTRIES;
    ParsedRow row = new ParsedRow(2);
    for (int at = 0, next;
        at < sample.length() && entries < MAX_ENTRIES && lines < maxLines;
        at = next) {
      row.clear(sample.length());
      next = reader.read(sample.bytes(), at, sample.length(), row);
      lines += row.type() == ParsedRow.Type.NOTHING ? 0 : 1;
      if (row.isData()) {
        count(sample.bytes(), at, next - 1, row);
        prefixedYearless += isPrefixed() && start.yearless ? 1 : 0;
        if (shape == 0 && start.find(sample.bytes(), at, next - 1) == ParsedRow.Type.DATA) {
          shape = start.shape(sample.bytes());
        }
      }
    }
  }

  private void count(byte[] bytes, int from, int end, ParsedRow row) {
    // A time that had to be rewritten is not in the line.
    int after = Math.min(row.to(ApplicationLog.TIME), end);
    String rest = new String(bytes, after, Math.min(end - after, 200), ISO_8859_1);
    boolean nextColumn = rest.matches("(?s)(;|,(?! ))[^=]*");
    boolean hostFirst =
        SYSLOG_TAG.matcher(rest).lookingAt()
            && !LogLevels.isIn(bytes, after, Math.min(end, after + 8));
    startsWithEntry |= from == 0;
    opensWithEntry |= lines == 1;
    entries++;
    messages += nextColumn ? 0 : 1;
    levels += row.has(ApplicationLog.LEVEL) ? 1 : 0;
    commaMillis +=
        rest.startsWith(" ") && COMMA_MILLIS.matcher(row.text(bytes, ApplicationLog.TIME)).find()
            ? 1
            : 0;
    syslogTags += hostFirst || bytes[from] == '<' ? 1 : 0;
  }

  EntryStart.Style style() {
    return new EntryStart.Style(style.times(), style.prefixed(), shape);
  }

  int entries() {
    return entries;
  }

  boolean isMostLines() {
    return 2 * entries > lines;
  }

  /**
   * Whether the first line of text is one of several entries, and yet most of its lines have no
   * time.
   */
  public boolean hasLongEntries() {
    return opensWithEntry && entries > 1 && !isMostLines();
  }

  /** Whether most lines are entries, and no time further ahead in them could tell more. */
  boolean datesMostLines() {
    return isMostLines() && prefixedYearless == 0;
  }

  /** Whether there are entries, with messages rather than further columns. */
  public boolean hasMessages() {
    return 2 * messages > entries;
  }

  public boolean hasLevels() {
    return 2 * levels > entries;
  }

  /** Whether the comma that would make the text CSV is part of its times. */
  public boolean hasCommaInTimes() {
    return 10 * commaMillis > 9 * entries;
  }

  boolean isSyslog() {
    return 2 * syslogTags > entries;
  }

  public boolean isPrefixed() {
    return style.prefixed();
  }

  public boolean startsWithEntry() {
    return startsWithEntry;
  }
}
