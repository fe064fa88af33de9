package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;
import java.util.regex.Pattern;

/** The wrappers that put some words before each line. */
enum LinePrefix implements FieldDialect {
  /** {@code TIME stdout F text}, as on a Kubernetes node. */
  CRI("Kubernetes' lines", Wrapper.TIME, Wrapper.STREAM),
  /** {@code web-1 | TIME text}, and {@code [pod/web/app] TIME text}. */
  SERVICE_AND_TIME("the prefixes of a container's log", Wrapper.TIME, Field.keyed("service")),
  /** The same without a time. */
  SERVICE("the prefixes of a container's log", Field.keyed("service")),
  /** {@code TIME text}, as Docker and kubectl print them on request. */
  TIME("the times of a container's log", Wrapper.TIME);

  static final Field TAG = Field.keyed("tag");
  private static final byte ESCAPE = 0x1B;

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // It is a copy that nothing changes.
  private final List<Field> fields;

  LinePrefix(String description, Field... own) {
    this.description = description;
    this.fields = Field.union(List.of(own), List.of(Wrapper.MESSAGE));
  }

  /**
   * Whether most lines of a sample have this prefix. A table with bars has more of them, and a log
   * of its own may start with such a time, unless a web server's line or JSON follows.
   */
  boolean fits(Chunk sample) {
    return Records.mostlyReads(
            sample,
            reader(List.of(Wrapper.MESSAGE)),
            1,
            (bytes, row, position) -> {
              String text = row.text(bytes, 0);
              return switch (this) {
                case CRI -> true;
                case SERVICE, SERVICE_AND_TIME -> !text.contains("|") || text.indexOf('|') > 20;
                case TIME -> text.startsWith("{\"") || text.contains("] \"");
              };
            })
        && (this == CRI || this == TIME || namesContainers(sample));
  }

  /**
   * Compose numbers its containers, and kubectl names their kind; a table's first column seldom
   * does either.
   */
  private static boolean namesContainers(Chunk sample) {
    String start = Texts.decode(sample.bytes(), 0, Math.min(sample.length(), 1 << 12));
    return Pattern.compile(
            "(?m)^(\\e\\[[\\d;]*+m)?(\\[pod/|[\\w.-]+[-_]\\d++ ++\\||[\\w.-]++ {2,}+\\|[^|\\n]{40})")
        .matcher(start)
        .find();
  }

  @Override
  public String describe() {
    return description;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    int service = wanted.indexOf(Field.keyed("service"));
    int time = wanted.indexOf(Wrapper.TIME);
    int stream = wanted.indexOf(Wrapper.STREAM);
    int tag = wanted.indexOf(TAG);
    int message = wanted.indexOf(Wrapper.MESSAGE);
    boolean named = this == SERVICE || this == SERVICE_AND_TIME;
    return (bytes, from, limit, row) -> {
      int end = Ascii.lineEnd(bytes, from);
      int at = named ? afterService(bytes, from, end, row, service) : from;
      at = at < 0 || this == SERVICE ? at : afterTime(bytes, at, end, row, time);
      if (at >= 0 && this == CRI) {
        boolean streamed =
            Ascii.startsWith(bytes, at, end, "stdout ")
                || Ascii.startsWith(bytes, at, end, "stderr ");
        int tagEnd = Ascii.skipWord(bytes, at + 7, end);
        row.set(stream, at, at + 6);
        row.set(tag, at + 7, tagEnd);
        boolean tagged =
            streamed
                && (bytes[at + 7] == 'F' || bytes[at + 7] == 'P')
                && (tagEnd == at + 8 || bytes[at + 8] == ':');
        at = tagged ? Math.min(end, tagEnd + 1) : -1;
      }
      if (at >= 0) {
        row.set(message, at, at < end && bytes[end - 1] == '\r' ? end - 1 : end);
        return end + 1;
      }
      row.clear(limit);
      return Ascii.skipBlanks(bytes, from, end) == end || (named && isOfCompose(bytes, from, end))
          ? row.nothing(end + 1)
          : row.fail(
              Texts.quote(bytes, from, end) + " lacks the prefix of the other lines.", end + 1);
    };
  }

  private static boolean isOfCompose(byte[] bytes, int from, int end) {
    String line = Texts.decode(bytes, from, end);
    return line.startsWith("Attaching to ") || line.contains(" exited with code ");
  }

  /** Each of these returns where the rest of the line starts, or -1. */
  private static int afterService(byte[] bytes, int from, int end, ParsedRow row, int slot) {
    int name = afterColour(bytes, from, end);
    int nameEnd = Ascii.skipWord(bytes, name, end);
    if (Ascii.startsWith(bytes, name, end, "[pod/") && bytes[nameEnd - 1] == ']') {
      row.set(slot, name + "[pod/".length(), nameEnd - 1);
      return Math.min(end, nameEnd + 1);
    }
    int bar = Ascii.skipBlanks(bytes, nameEnd, end);
    if (bytes[name] < 'a' || bytes[name] > 'z' || bytes[bar] != '|') {
      return -1;
    }
    row.set(slot, name, nameEnd);
    int at = afterColour(bytes, bar + 1, end);
    return afterColour(bytes, bytes[at] == ' ' ? at + 1 : at, end);
  }

  private static int afterColour(byte[] bytes, int from, int end) {
    return bytes[from] == ESCAPE
        ? Math.min(end, Ascii.find(bytes, from, end, Ascii.repeat('m')) + 1)
        : from;
  }

  /** Runtimes write RFC 3339. Only Kubernetes' lines are told by more than their nanoseconds. */
  private int afterTime(byte[] bytes, int from, int end, ParsedRow row, int slot) {
    int to = Ascii.skipWord(bytes, from, end);
    boolean precise = this == CRI || Ascii.skipDigits(bytes, from + 20, to) == from + 29;
    if (to - from < 20 || bytes[from + 4] != '-' || bytes[from + 10] != 'T' || !precise) {
      return -1;
    }
    row.set(slot, from, to);
    return Math.min(end, to + 1);
  }
}
