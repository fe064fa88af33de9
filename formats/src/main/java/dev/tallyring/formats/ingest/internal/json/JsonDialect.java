package dev.tallyring.formats.ingest.internal.json;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON records: one to a line, one after the other, or in an array, which an object may wrap. */
public final class JsonDialect implements FieldDialect {
  private static final Pattern ARRAY = Pattern.compile("\\s*+\\[(?=\\s*+[{\\[\\]])");
  private static final Pattern START =
      Pattern.compile(
          "\\s*+(\\{\\s*+(}|\"(?!(?:[^\"\\\\\\n]++|\\\\.)*+\"\\s*+[,=}]))|\\[\\s*+[{\\]]|\\[\\s*+\\[\\s*+[\"\\d])");
  private static final Pattern MEMBER_ARRAY =
      Pattern.compile("\"([^\"\\n]{1,100})\"\\s*+:\\s*+\\[(?=\\s*+[{\\[])");
  private static final int MAX_WRAPPED_ARRAYS = 4;

  private final String description;
  private final boolean lines;
  private final int dataStart;
  private final List<Field> fields;

  private final boolean headed;

  private JsonDialect(List<Field> fields) {
    this.description = "JSON Lines";
    this.lines = true;
    this.dataStart = 0;
    this.fields = fields;
    this.headed = false;
  }

  private JsonDialect(Source source, String description, boolean lines) {
    this(source, description, lines, new JsonHeader(List.of(), 0));
  }

  private JsonDialect(Source source, String description, boolean lines, JsonHeader header) {
    this.headed = !header.names().isEmpty();
    this.description = description + (headed ? " with a header" : "");
    this.lines = lines;
    this.dataStart = header.dataStart();
    this.fields =
        headed
            ? Field.columns(header.names())
            : Keys.in(
                Records.sample(source, dataStart, framing()), keys -> new JsonReader(keys, lines));
  }

  public static boolean startsLikeJson(String head) {
    return START.matcher(head).lookingAt();
  }

  /** JSON Lines with some other lines among them, if the text is that. */
  public static @Nullable JsonDialect amongOtherLines(Source source, String head, Chunk sample) {
    RecordReader byLine = new JsonReader(Keys.of(List.of()), true);
    return head.contains("\n{\"")
            && Records.mostlyReads(sample, byLine, 0, (bytes, row, position) -> true)
        ? new JsonDialect(source, "JSON Lines", true)
        : null;
  }

  /** One record to each line, of which a sample has some. */
  public static JsonDialect ofLines(Chunk sample) {
    return new JsonDialect(Keys.in(sample, keys -> new JsonReader(keys, true)));
  }

  /** The ways to read a text, the likeliest first. */
  public static List<Dialect> of(Source source, String head) {
    Matcher array = ARRAY.matcher(head);
    if (array.lookingAt()) {
      return List.of(
          new JsonDialect(source, "a JSON array", false, JsonHeader.of(source, head, array.end())));
    }
    Chunk sample = Records.sample(source, 0, Framing.LINES);
    RecordReader byLine = new JsonReader(Keys.of(List.of()), true);
    int firstEnd = JsonFraming.itemEnd(source.head(), 0, source.headLength());
    boolean alone = firstEnd < 0 || head.substring(firstEnd).isBlank();
    boolean lines = Records.mostlyReads(sample, byLine, 0, (bytes, row, position) -> true);
    List<Dialect> dialects = new ArrayList<>();
    Matcher member = MEMBER_ARRAY.matcher(head);
    // An object that is the whole file is most likely an envelope, with the records in an array.
    int from = alone && !(lines && firstEnd < 0) ? 0 : head.length();
    while (dialects.size() < MAX_WRAPPED_ARRAYS && member.find(from)) {
      String name = Texts.quote(source.head(), member.start(1), member.end(1));
      dialects.add(
          new JsonDialect(
              source, "the JSON array " + name, false, JsonHeader.of(source, head, member.end())));
      from = member.end();
    }
    boolean spread =
        firstEnd < 0 ? !lines : !lines || head.substring(0, firstEnd).strip().contains("\n");
    boolean brokenLines = head.contains("\n{\"") && !head.contains("\n ") && !head.contains("}{");
    boolean asLines = !spread || brokenLines;
    dialects.add(new JsonDialect(source, asLines ? "JSON Lines" : "JSON objects", asLines));
    return dialects;
  }

  @Override
  public boolean hasClosing() {
    return dataStart > 0;
  }

  @Override
  public boolean isClosing(byte[] bytes, int from, int to) {
    int at = Ascii.startsWith(bytes, from, to, ",") ? Ascii.skipSpace(bytes, from + 1, to) : from;
    return Ascii.startsWith(bytes, at, to, "]");
  }

  @Override
  public String describe() {
    return description;
  }

  @Override
  public Framing framing() {
    return lines ? Framing.LINES : new JsonFraming();
  }

  @Override
  public int dataStart() {
    return dataStart;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public boolean isNumbered() {
    return headed;
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    List<Field> keys = new ArrayList<>();
    for (Field field : wanted) {
      keys.add(
          headed && field.column() != Field.KEYED
              ? Field.keyed(String.valueOf(field.column() + 1))
              : field);
    }
    return new JsonReader(Keys.of(keys), lines);
  }
}
