package dev.tallyring.formats.ingest.internal.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.time.CommonSpelling;
import dev.tallyring.formats.ingest.internal.time.Spelling;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.regex.Pattern;

/**
 * Finds the time with which a line starts an entry. It changes no byte, so a reader can look ahead
 * with it. For one thread.
 *
 * <p>The time is first tried at the start of the line, where it may be in brackets or follow a
 * level or a priority. Then it is searched for, word by word. Where a file's times have words
 * before them, the first one found counts. Where they lead their lines, a time further on counts
 * only if it is spelled as theirs are or fills a pair of brackets, since a message may mention any
 * other. So among entries such as {@code 2024-03-01 08:00:00,123 INFO}, the line {@code [pool 1]
 * 2024-03-01 08:00:01,000} starts one, and {@code next run on 1 March 2024 09:00} does not. No line
 * of a stack trace does.
 */
final class EntryStart {
  /** What an entry's time is, besides a date with a time of day. */
  enum Times {
    DATED,
    CLOCK,
    EPOCH,
    DATE
  }

  /**
   * How a file's entries start.
   *
   * @param prefixed whether words come before most times, such as a thread's name
   * @param shape the {@link #shape} of its times, or 0 while that is not known
   */
  record Style(Times times, boolean prefixed, int shape) {}

  /** How the time that was found is written. */
  enum Form {
    /** In a known spelling. */
    PLAIN,
    /** {@code 03.01 12:00:00}, {@code 03-01|12:00:00} or {@code 03/01-12:00:00}. */
    MONTH_AND_DAY,
    /** {@code 0301 12:00:00}, after glog's initial. */
    GLOG
  }

  private static final int SEARCHED_BYTES = 4096;
  private static final long COLONS = Ascii.repeat(':');
  private static final Pattern TRACE =
      Pattern.compile(
          "\\s*+(Caused by|Suppressed|(Exception in thread \"[^\"]*+\" )?[\\w.$]*(Exception|Error|Throwable)):");

  private final Spelling spelling;
  private final Style style;
  private final Stamp stamp = new Stamp();

  // What was found, each -1 if there is none.
  int timeFrom;
  int timeTo;
  int levelFrom;
  int levelTo;
  int severity;
  Form form = Form.PLAIN;
  boolean yearless;

  EntryStart(TimeFormat format, Style style) {
    this.spelling = format.spellings().get();
    this.style = style;
  }

  /** Tells what a line is. */
  ParsedRow.Type find(byte[] bytes, int from, int end) {
    levelFrom = -1;
    int at = afterPriority(bytes, from, end);
    if (isTime(bytes, at, end) || isLevelAndTime(bytes, at, end) || isGlog(bytes, at, end)) {
      return ParsedRow.Type.DATA;
    }
    int text = Ascii.skipBlanks(bytes, at, end);
    if (text == end) {
      return ParsedRow.Type.NOTHING;
    }
    boolean mayHaveTime =
        style.prefixed()
            || (style.shape() != 0 && (style.times() == Times.EPOCH || hasClock(bytes, text, end)));
    return mayHaveTime && !Ascii.startsWith(bytes, from, end, "\tat ")
        ? search(bytes, at, text, end)
        : ParsedRow.Type.CONTINUATION;
  }

  /**
   * A number for how the time that was found is spelled: its marks, where it has letters, and how
   * long an epoch number is.
   */
  int shape(byte[] bytes) {
    int shape =
        style.times() == Times.EPOCH ? Ascii.skipDigits(bytes, timeFrom, timeTo) - timeFrom : 1;
    int last = 0;
    for (int at = timeFrom; at < timeTo; at++) {
      byte b = bytes[at];
      int kind = Ascii.isDigit(b) ? '0' : Ascii.isLetter(b) || b < 0 ? 'a' : b == '+' ? '-' : b;
      shape = kind == last ? shape : 31 * shape + kind;
      last = kind;
    }
    return 2 * shape + 1;
  }

  private static boolean hasClock(byte[] bytes, int from, int end) {
    for (int at = from; (at = Ascii.find(bytes, at + 1, end, COLONS)) < end; ) {
      if (Ascii.isDigit(bytes[at - 1]) && Ascii.isDigit(bytes[at + 1])) {
        return true;
      }
    }
    return false;
  }

  private ParsedRow.Type search(byte[] bytes, int from, int text, int end) {
    // Another logger may share the file, and write times of day alone.
    boolean clock =
        text == from
            && spelling.scan(bytes, bytes[from] == '[' ? from + 1 : from, end, stamp) >= 0
            && stamp.hasClock();
    ParsedRow.Type verdict =
        clock ? ParsedRow.Type.DATED_CONTINUATION : ParsedRow.Type.CONTINUATION;
    int firstWordEnd = Ascii.skipWord(bytes, from, end);
    int otherEpoch = -1;
    for (int at = Math.max(text, from + 1); at < Math.min(end, from + SEARCHED_BYTES); at++) {
      byte before = bytes[at - 1];
      boolean apart =
          " \t[(<|]".indexOf(before) >= 0
              || (before == ':' && at < firstWordEnd && isAfterFileName(bytes, at, end));
      boolean joined =
          "\"'=,;".indexOf(before) >= 0
              || (before == ':' && at > from + 1 && !Ascii.isDigit(bytes[at - 2]));
      if ((apart || joined) && !Ascii.isBlank(bytes[at]) && isLaterTime(bytes, at, end)) {
        if (isTrace(bytes, from, end)) {
          return ParsedRow.Type.CONTINUATION;
        } else if (apart && startsEntry(bytes, from, text)) {
          // A number of another length than the file's times may be an id in a name.
          if (style.times() != Times.EPOCH || style.shape() == 0 || shape(bytes) == style.shape()) {
            return ParsedRow.Type.DATA;
          }
          otherEpoch = otherEpoch < 0 ? at : otherEpoch;
        }
        verdict = ParsedRow.Type.DATED_CONTINUATION;
        at = timeTo;
      }
    }
    return otherEpoch >= 0 && isEpoch(bytes, otherEpoch, end) ? ParsedRow.Type.DATA : verdict;
  }

  /** Whether a date follows the colon that grep puts after a file's name or a line's number. */
  private boolean isAfterFileName(byte[] bytes, int at, int end) {
    return style.prefixed()
        && style.times() == Times.DATED
        && spelling.scan(bytes, at, end, stamp) >= 0
        && stamp.date() == Stamp.Date.FULL;
  }

  /**
   * Among words, a number is a time only if it is in this century, and an hour only if no number is
   * before it, until the file is known to have no dates.
   */
  private boolean isLaterTime(byte[] bytes, int at, int end) {
    if (style.times() == Times.EPOCH) {
      return (bytes[at] == '1' || bytes[at] == '2') && isEpoch(bytes, at, end);
    }
    boolean afterNumber =
        style.shape() == 0 && at > 1 && bytes[at - 1] == ' ' && Ascii.isDigit(bytes[at - 2]);
    return (isTime(bytes, at, end)
            && stamp.hasClock()
            && !(afterNumber && style.times() == Times.CLOCK && stamp.date() == Stamp.Date.ABSENT))
        || isGlog(bytes, at, end);
  }

  private boolean startsEntry(byte[] bytes, int from, int text) {
    boolean indented = text > from;
    boolean bracketed = bytes[timeFrom - 1] == '[' && bytes[timeTo] == ']';
    return (style.prefixed() || (bracketed && !indented))
        ? bytes[from] != '\t'
        : shape(bytes) == style.shape()
            && (!indented || timeFrom <= text + 1 || LogLevels.isIn(bytes, text, timeFrom));
  }

  private static boolean isTrace(byte[] bytes, int from, int end) {
    int colon = Ascii.find(bytes, from, end, COLONS);
    return colon > from
        && colon < end
        && Ascii.isLetter(bytes[colon - 1])
        && TRACE
            .matcher(new String(bytes, from, Math.min(300, colon + 1 - from), ISO_8859_1))
            .lookingAt();
  }

  /** Passes {@code <34>}, and the version that RFC 5424 puts after it. */
  private int afterPriority(byte[] bytes, int from, int end) {
    severity = -1;
    int close = bytes[from] == '<' ? Ascii.skipDigits(bytes, from + 1, end) : from;
    if (close <= from + 1 || close > from + 4 || bytes[close] != '>') {
      return from;
    }
    severity = (int) Ascii.digits(bytes, from + 1, close) % 8;
    return Ascii.startsWith(bytes, close, end, ">1 ") ? close + 3 : close + 1;
  }

  private boolean isTime(byte[] bytes, int from, int end) {
    // Network devices put a star before the time while their clock is not synchronized.
    int start = bytes[from] == '[' || bytes[from] == '*' ? from + 1 : from;
    if (style.times() == Times.EPOCH && isEpoch(bytes, start, end)) {
      return true;
    }
    int to = spelling.scan(bytes, start, end, stamp);
    boolean dated = stamp.date() != Stamp.Date.ABSENT;
    boolean starts =
        dated ? stamp.hasClock() || style.times() == Times.DATE : style.times() == Times.CLOCK;
    return (to >= 0 && starts)
        ? found(Form.PLAIN, start, to, stamp.date() == Stamp.Date.YEARLESS)
        : isMonthAndDay(bytes, from, end);
  }

  private boolean found(Form how, int from, int to, boolean withoutYear) {
    form = how;
    timeFrom = from;
    timeTo = to;
    yearless = withoutYear;
    return true;
  }

  /** These could be two columns anywhere but here. */
  private boolean isMonthAndDay(byte[] bytes, int from, int end) {
    int at = bytes[from] == '[' ? from + 1 : from;
    if (end - at < "03.01 12:00:00".length()
        || Ascii.digits(bytes, at, at + 2) < 0
        || Ascii.digits(bytes, at + 3, at + 5) < 0
        || bytes[at + 11] != ':') {
      return false;
    }
    boolean marked =
        at > from
            ? (bytes[at + 2] == '.' && bytes[at + 5] == ' ')
                || (bytes[at + 2] == '-' && bytes[at + 5] == '|')
            : bytes[at + 2] == '/' && bytes[at + 5] == '-';
    int to =
        marked && spelling instanceof CommonSpelling
            ? spelling.scan(bytes, at + 6, end, stamp)
            : -1;
    return to >= 0 && stamp.date() == Stamp.Date.ABSENT && found(Form.MONTH_AND_DAY, at, to, true);
  }

  private boolean isEpoch(byte[] bytes, int from, int end) {
    int at = Ascii.skipDigits(bytes, from, end);
    if (at == from + 1 && bytes[at] == '.') {
      // Go prints seconds as 1.709280000123e+09.
      int exponent = Ascii.skipDigits(bytes, at + 1, end);
      return Ascii.startsWith(bytes, exponent, end, "e+09")
          && found(Form.PLAIN, from, exponent + 4, false);
    }
    if (at - from < 10 || at - from > 19 || (at - from) % 3 != 1) {
      return false;
    }
    at = bytes[at] == '.' ? Ascii.skipDigits(bytes, at + 1, end) : at;
    boolean ends = !Ascii.isLetter(bytes[at]) || Ascii.startsWith(bytes, at, end, "ms]");
    return ends && found(Form.PLAIN, from, at, false);
  }

  /**
   * Finds {@code INFO 2024-...}, {@code [INFO] [main] 2024-...} and Ruby's {@code I, [2024-...}.
   */
  private boolean isLevelAndTime(byte[] bytes, int from, int end) {
    int start = bytes[from] == '[' ? from + 1 : from;
    int at = start;
    while (Ascii.isLetter(bytes[at]) || bytes[at] < 0) {
      at++;
    }
    int wordEnd = at;
    boolean initial = at == start + 1 && bytes[at] == ',';
    if (!initial && !LogLevels.isLevel(bytes, start, at)) {
      return false;
    }
    at = skipPunctuation(bytes, at);
    boolean timed = isTime(bytes, at, end);
    if (!timed && bytes[at] == '[') {
      timed =
          isTime(
              bytes, skipPunctuation(bytes, Ascii.findInLine(bytes, at, Ascii.repeat(']'))), end);
    } else if (!timed && bytes[wordEnd] == ':' && at == wordEnd + 1) {
      // Python's logging puts the logger's name between colons.
      timed = isTime(bytes, skipPunctuation(bytes, Ascii.findInLine(bytes, at, COLONS)), end);
    }
    if (timed && !initial) {
      levelFrom = start;
      levelTo = wordEnd;
    }
    return timed;
  }

  private static int skipPunctuation(byte[] bytes, int from) {
    int at = from;
    while ("] \t:,|-".indexOf(bytes[at]) >= 0) {
      at++;
    }
    return at;
  }

  /** Finds {@code I0301 12:00:00.123456}, as glog and Kubernetes write level, day and time. */
  private boolean isGlog(byte[] bytes, int from, int end) {
    if ("IWEF".indexOf(bytes[from]) < 0
        || Ascii.skipDigits(bytes, from + 1, end) != from + 5
        || bytes[from + 5] != ' ') {
      return false;
    }
    int to = spelling.scan(bytes, from + 6, end, stamp);
    return to >= 0 && stamp.hasClock() && found(Form.GLOG, from + 1, to, true);
  }
}
