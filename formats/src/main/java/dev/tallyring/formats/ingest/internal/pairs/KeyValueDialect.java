package dev.tallyring.formats.ingest.internal.pairs;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.List;

/** Lines of {@code key=value} pairs: logfmt, or with a separator such as a comma between pairs. */
public record KeyValueDialect(char separator, List<Field> fields) implements FieldDialect {
  private static final String SEPARATORS = ",;|\t&";

  public static KeyValueDialect of(Chunk sample) {
    char separator = separatorIn(sample);
    return new KeyValueDialect(
        separator, Keys.in(sample, keys -> KeyValueReader.ofLines(keys, separator)));
  }

  /** What stands most often before the keys that follow another pair. */
  public static char separatorIn(Chunk sample) {
    byte[] bytes = sample.bytes();
    int[] votes = new int[128];
    boolean quoted = false;
    int lastEquals = -1;
    for (int at = 0; at < sample.length(); at++) {
      if (bytes[at] == '\n') {
        quoted = false;
        lastEquals = -1;
      } else if (bytes[at] == '"') {
        quoted = !quoted;
      } else if (bytes[at] == '=' && !quoted) {
        votes[lastEquals < 0 ? 0 : separatorBefore(bytes, lastEquals, at)]++;
        lastEquals = at;
      }
    }
    // Ampersands are in addresses too, so they separate pairs only where nothing else does.
    votes['&'] = votes[' '] > 0 ? 0 : votes['&'];
    char best = ' ';
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char separator = SEPARATORS.charAt(i);
      best = votes[separator] > 0 && votes[separator] >= votes[best] ? separator : best;
    }
    // A lone pair may be followed by a comma too.
    return votes[best] == 0 ? ',' : best;
  }

  private static int separatorBefore(byte[] bytes, int lastEquals, int equals) {
    int at = Ascii.trimEnd(bytes, lastEquals, equals) - 1;
    while (at > lastEquals && bytes[at] != ' ' && SEPARATORS.indexOf(bytes[at]) < 0) {
      at--;
    }
    int gap = at;
    while (bytes[at] == ' ') {
      at--;
    }
    return SEPARATORS.indexOf(bytes[at]) >= 0 ? bytes[at] : at < gap ? ' ' : 0;
  }

  public boolean fits(Chunk sample) {
    return Records.mostlyReads(sample, reader(List.of()), 0, (bytes, row, position) -> true);
  }

  @Override
  public String describe() {
    return "key=value lines";
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return KeyValueReader.ofLines(Keys.of(wanted), separator);
  }
}
