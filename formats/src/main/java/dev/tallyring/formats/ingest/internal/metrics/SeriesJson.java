package dev.tallyring.formats.ingest.internal.metrics;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON with an array of {@code [time, value]} pairs for each series, as Prometheus answers; or of
 * {@code [value, time]}, as Graphite does. A series' labels are the strings beside its array, and
 * those in objects beside it.
 *
 * <p>One pass finds where each array is, since its labels may come after it. A record is then one
 * pair, so a series can be of any length.
 */
public final class SeriesJson implements MetricDialect {
  private static final String SCALAR = "\\s*+(?:null|\"[^\"\\n]{0,40}\"|[-+.\\deE]++)\\s*+";
  private static final Pattern POINTS =
      Pattern.compile(
          "\"(?:(?:values|datapoints|points|pointlist|dps|data)\"\\s*+:\\s*+\\[|value\"\\s*+:)\\s*+\\["
              + SCALAR
              + ","
              + SCALAR
              + "]");
  private static final Pattern NAMED =
      Pattern.compile("\"(?:metric|target|tags|labels|name)\"\\s*+:");
  private static final Set<String> POINT_KEYS =
      Set.of("values", "value", "datapoints", "points", "pointlist", "dps", "data");
  private static final List<String> NAME_KEYS = List.of("__name__", "metric", "target", "name");

  /** A series, whose pairs are between two offsets. */
  private record Points(long end, int index, boolean valueFirst) {}

  private final NavigableMap<Long, Points> arrays = new TreeMap<>();
  private final List<Name> names = new ArrayList<>();
  private boolean isTable;

  private SeriesJson() {}

  /** The series of a text that starts with {@code head}, or null if it is other JSON. */
  public static @Nullable SeriesJson in(Source source, String head) {
    if (!head.contains("[") || !POINTS.matcher(head).find() || !NAMED.matcher(head).find()) {
      return null;
    }
    SeriesJson json = new SeriesJson();
    try (InputStream text = source.open();
        JsonParser parser = new JsonFactory().createParser(text)) {
      while (parser.nextToken() != null) {
        json.readValue(parser, new TreeMap<>());
      }
    } catch (JsonProcessingException e) {
      if (!head.contains("\"resultType\"")) {
        return null;
      }
      int line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
      throw new BadFile(
          Math.max(0, line),
          "This is not valid JSON, or it is cut short: "
              + Texts.quote(e.getOriginalMessage())
              + ".");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (json.isTable && json.isSingle()) || json.arrays.isEmpty() ? null : json;
  }

  /** Reads the current value. The strings of an object without a series go to {@code strings}. */
  private void readValue(JsonParser parser, Map<String, String> strings) throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        readValue(parser, new TreeMap<>());
      }
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      readObject(parser, strings);
    }
  }

  private void readObject(JsonParser parser, Map<String, String> parentStrings) throws IOException {
    Map<String, String> strings = new TreeMap<>();
    long start = -1;
    long end = -1;
    boolean valueFirst = false;
    for (String key; (key = parser.nextFieldName()) != null; ) {
      JsonToken token = parser.nextToken();
      isTable |= key.equals("columns");
      if (token == JsonToken.VALUE_STRING) {
        strings.put(key, parser.getText());
      } else if (token == JsonToken.START_ARRAY && POINT_KEYS.contains(key) && start < 0) {
        long open = parser.currentTokenLocation().getByteOffset();
        if (readPoints(parser, key.equals("value"))) {
          start = key.equals("value") ? open : open + 1;
          end = parser.currentTokenLocation().getByteOffset();
          valueFirst = key.equals("datapoints");
        }
      } else {
        readValue(parser, strings);
      }
    }
    if (start < 0) {
      parentStrings.putAll(strings);
      return;
    }
    String metric =
        NAME_KEYS.stream().filter(strings::containsKey).findFirst().map(strings::remove).orElse("");
    strings.remove("name", metric);
    arrays.put(start, new Points(end, names.size(), valueFirst));
    names.add(new Name(metric, strings, false));
  }

  /** Reads an array to its end, and tells whether it is a pair or holds nothing else. */
  private boolean readPoints(JsonParser parser, boolean single) throws IOException {
    int scalars = 0;
    int pairs = 0;
    int others = 0;
    for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; ) {
      if (token.isScalarValue()) {
        scalars++;
      } else if (token == JsonToken.START_ARRAY && readPoints(parser, true)) {
        pairs++;
      } else {
        others++;
        if (token == JsonToken.START_OBJECT) {
          readObject(parser, new TreeMap<>());
        }
      }
    }
    return others == 0 && (single ? scalars == 2 && pairs == 0 : scalars == 0 && pairs > 0);
  }

  /** Whether there is just one series. */
  public boolean isSingle() {
    return names.size() == 1;
  }

  @Override
  public boolean hasOneMetric() {
    return names.stream().map(Name::metric).distinct().count() == 1;
  }

  @Override
  public String describe() {
    return "JSON with "
        + (isSingle() ? "a series" : Texts.count(names.size(), "array"))
        + " of points";
  }

  /** No pair has a bracket inside it. */
  @Override
  public Framing framing() {
    return (bytes, to) -> Ascii.findLast(bytes, 0, to, Ascii.repeat(']')) + 1;
  }

  /** The first pass has seen that the text is whole. */
  @Override
  public boolean isClosing(byte[] bytes, int from, int to) {
    return true;
  }

  @Override
  public Name name(String series, String field) {
    return names.get(Integer.parseInt(series));
  }

  @Override
  public RecordReader reader() {
    return new RecordReader() {
      private long offset;

      @Override
      public void begin(Chunk chunk) {
        offset = chunk.offset();
      }

      @Override
      public int read(byte[] bytes, int at, int limit, ParsedRow row) {
        Map.Entry<Long, Points> array = arrays.floorEntry(offset + at);
        int next;
        if (array == null || offset + at >= array.getValue().end()) {
          Long start = arrays.higherKey(offset + at);
          next = row.nothing(start == null ? limit : (int) Math.min(limit, start - offset));
        } else if (bytes[at] != '[') {
          next = row.nothing(at + 1);
        } else {
          next = readPair(bytes, at, limit, array.getValue(), row);
        }
        row.lines(Ascii.countLines(bytes, at, next));
        return next;
      }
    };
  }

  private static int readPair(byte[] bytes, int open, int limit, Points points, ParsedRow row) {
    int close = Ascii.find(bytes, open, limit, Ascii.repeat(']'));
    int comma = Ascii.find(bytes, open, close, Ascii.repeat(','));
    row.set(bytes, SERIES, Integer.toString(points.index()));
    row.add(open, open);
    row.add(open, open);
    setItem(bytes, open + 1, comma, row, points.valueFirst() ? SAMPLES + 1 : TIME);
    setItem(
        bytes, Math.min(comma + 1, close), close, row, points.valueFirst() ? TIME : SAMPLES + 1);
    return Math.min(limit, close + 1);
  }

  private static void setItem(byte[] bytes, int start, int end, ParsedRow row, int slot) {
    int from = Ascii.skipSpace(bytes, start, end);
    int to = end;
    while (to > from && (bytes[to - 1] & 0xFF) <= ' ') {
      to--;
    }
    boolean quoted = to - from > 1 && bytes[from] == '"';
    row.set(slot, quoted ? from + 1 : from, quoted ? to - 1 : to);
  }
}
