package dev.tallyring.formats.ingest.internal.metrics;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Escapes;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * OpenMetrics and Prometheus text: {@code name{key="value"} value [time] [# exemplar]}. The samples
 * of a family that is declared a counter are running totals.
 */
public final class OpenMetrics implements MetricDialect {
  private static final Pattern SIGN =
      Pattern.compile(
          "^(?:# (?:TYPE|HELP|UNIT) \\S|[a-zA-Z_:][\\w:.]*+\\{(?:\\}|\"|[\\w.]++=\")|\\{\"[^\"\\n]++\"\\s*+[,}])",
          Pattern.MULTILINE);
  private static final Pattern COUNTER =
      Pattern.compile("#\\s*+TYPE\\s++\"?(.+?)\"?\\s++counter\\s*+");
  private static final String QUOTED = "\"((?:[^\"\\\\]++|\\\\.)*+)\"";
  private static final Pattern LABEL =
      Pattern.compile(
          "\\s*+(?:" + QUOTED + "|([^\\s=,\"{}]++))\\s*+(?:=\\s*+" + QUOTED + "\\s*+)?(?:,\\s*+|$)",
          Pattern.DOTALL);
  private static final String END = "# EOF";

  private final Set<String> counters = new HashSet<>();
  private final int dataStart;

  /** Reads all of the source for its declarations, so that any chunk can then be read alone. */
  public OpenMetrics(Source source) {
    byte[] head = source.head();
    int at = 0;
    while (at < source.headLength() && (head[at] == '#' || head[at] == '\n' || head[at] == '\r')) {
      int next = Ascii.lineEnd(head, at) + 1;
      if (next > source.headLength() || Ascii.startsWith(head, at, next, END)) {
        break;
      }
      declare(head, at, next, new ParsedRow(0));
      at = next;
    }
    dataStart = at;
    Records.scan(source, this, framing(), this::declare, 0, (bytes, row, position) -> true);
  }

  public static boolean fits(String head, Chunk sample) {
    return SIGN.matcher(head).find()
        && Records.mostlyReads(
            sample,
            OpenMetrics::readSample,
            SAMPLES,
            (bytes, row, position) -> !Ascii.isDigit(bytes[row.from(SERIES)]));
  }

  private int declare(byte[] bytes, int from, int limit, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, from);
    int at = Ascii.skipBlanks(bytes, from, end);
    if (bytes[at] == '#' && end - at < 2000) {
      Matcher counter = COUNTER.matcher(Texts.decode(bytes, at, end));
      if (counter.matches()) {
        counters.add(counter.group(1));
      }
    }
    return row.nothing(Math.min(limit, end + 1));
  }

  @Override
  public String describe() {
    return "OpenMetrics or Prometheus text";
  }

  @Override
  public int dataStart() {
    return dataStart;
  }

  /** Leaves the closing line for the tail, since a file that grows does so before it. */
  @Override
  public Framing framing() {
    return (bytes, to) -> {
      int boundary = Ascii.afterLastLine(bytes, 0, to);
      int last = Ascii.afterLastLine(bytes, 0, Math.max(0, boundary - 1));
      return boundary == to && Ascii.startsWith(bytes, last, to, END) ? last : boundary;
    };
  }

  @Override
  public boolean isClosing(byte[] bytes, int from, int to) {
    return Ascii.startsWith(bytes, from, to, END);
  }

  @Override
  public RecordReader reader() {
    return OpenMetrics::readSample;
  }

  private static int readSample(byte[] bytes, int from, int limit, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, from);
    int start = Ascii.skipBlanks(bytes, from, end);
    if (start == end || bytes[start] == '#') {
      return row.nothing(end + 1);
    }
    int at = start;
    while (at < end && bytes[at] != '{' && !Ascii.isBlank(bytes[at])) {
      at++;
    }
    if (bytes[Ascii.skipBlanks(bytes, at, end)] == '{') {
      while (at < end && bytes[at] != '}') {
        at = bytes[at] == '"' ? Escapes.stringEnd(bytes, at, end) : at + 1;
      }
      at = Math.min(end, at + 1);
    }
    int value = Ascii.skipBlanks(bytes, at, end);
    int valueEnd = Ascii.skipWord(bytes, value, end);
    int time = Ascii.skipBlanks(bytes, valueEnd, end);
    int timeEnd = bytes[time] == '#' ? time : Ascii.skipWord(bytes, time, end);
    int rest = Ascii.skipBlanks(bytes, timeEnd, end);
    if (value == end || (rest < end && bytes[rest] != '#')) {
      return row.fail(Texts.quote(bytes, from, end) + " is not name{labels} value time.", end + 1);
    }
    if (time < timeEnd) {
      row.set(TIME, time, timeEnd);
    }
    row.set(SERIES, start, at);
    row.add(at, at);
    row.add(value, valueEnd);
    return end + 1;
  }

  @Override
  public Name name(String series, String field) {
    int open = series.indexOf('{');
    String metric = open < 0 ? series : series.substring(0, open).strip();
    String list = open < 0 ? "" : series.substring(open + 1, series.length() - 1).strip();
    Map<String, String> labels = new TreeMap<>();
    Matcher label = LABEL.matcher(list);
    for (int at = 0; at < list.length(); at = label.end()) {
      // A name with unusual characters stands in quotes among the labels.
      if (!label.region(at, list.length()).lookingAt()
          || (label.group(3) == null && (label.group(1) == null || !metric.isEmpty()))) {
        throw new BadLine("Expected key=\"value\", found " + Texts.quote(list.substring(at)) + ".");
      }
      String key = label.group(1) != null ? unescape(label.group(1)) : label.group(2);
      if (label.group(3) == null) {
        metric = key;
      } else if (labels.put(key, unescape(label.group(3))) != null) {
        throw new BadLine("The label " + Texts.quote(key) + " is given twice.");
      }
    }
    String family =
        metric.endsWith("_total") ? metric.substring(0, metric.lastIndexOf('_')) : metric;
    return new Name(metric, labels, counters.contains(metric) || counters.contains(family));
  }

  private static String unescape(String text) {
    StringBuilder plain = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      int escape = c == '\\' ? "\\\"n".indexOf(text.charAt(at + 1)) : -1;
      plain.append(escape < 0 ? c : "\\\"\n".charAt(escape));
      at += escape < 0 ? 0 : 1;
    }
    return plain.toString();
  }
}
