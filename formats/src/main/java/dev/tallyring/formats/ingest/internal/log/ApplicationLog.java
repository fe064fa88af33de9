package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueReader;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log whose entries start with a time. Its fields are the time, the level, syslog's host and
 * program, and any {@code key=value} pairs of the message.
 */
public final class ApplicationLog implements FieldDialect {
  static final int TIME = 0;
  static final int LEVEL = 1;
  static final int HOST = 2;
  static final int PROGRAM = 3;
  static final List<Field> OWN_FIELDS = Field.columns(List.of("time", "level", "host", "program"));

  private static final int MAX_PREFIX_WORDS = 4;

  private final TimeFormat timeFormat;
  private final LogCensus census;
  private final Chunk sample;
  private final char separator;
  private @Nullable List<Field> fields;

  /** A log whose messages have {@code separator} between any pairs. */
  public ApplicationLog(Chunk sample, TimeFormat timeFormat, char separator) {
    this.timeFormat = timeFormat;
    this.sample = sample;
    this.separator = separator;
    LogCensus best =
        new LogCensus(sample, timeFormat, new LogReader.Start(LogReader.Entries.DATED, 0));
    for (LogReader.Entries kind : LogReader.Entries.values()) {
      if (kind != LogReader.Entries.DATED && !best.isMostLines()) {
        LogCensus next = new LogCensus(sample, timeFormat, new LogReader.Start(kind, 0));
        // A few dates within the messages must not decide what starts an entry.
        best = next.entries() > 4 * best.entries() ? next : best;
      }
    }

    for (int words = 1; words <= MAX_PREFIX_WORDS && !best.isMostLines(); words++) {
      LogCensus next =
          new LogCensus(sample, timeFormat, new LogReader.Start(LogReader.Entries.DATED, words));
      best = next.isMostLines() && next.entries() > 4 * best.entries() ? next : best;
    }
    // A number may be an id, so it counts only where no date tells the year.
    for (int words = 1; words <= MAX_PREFIX_WORDS && !best.datesMostLines(); words++) {
      LogCensus next =
          new LogCensus(sample, timeFormat, new LogReader.Start(LogReader.Entries.EPOCH, words));
      best = next.datesMostLines() && next.entries() >= best.entries() ? next : best;
    }
    this.census = best;
  }

  /** What the start of the file shows. */
  public LogCensus census() {
    return census;
  }

  @Override
  public String describe() {
    return census.isSyslog() ? "syslog" : "an application log";
  }

  @Override
  public synchronized List<Field> fields() {
    if (fields == null) {

      List<Field> own = OWN_FIELDS.subList(0, census.isSyslog() ? OWN_FIELDS.size() : HOST);
      List<Field> all = new ArrayList<>(Keys.in(sample, keys -> newReader(List.of(), keys)));
      own.forEach(field -> all.removeIf(key -> Texts.fold(key.name()).equals(field.name())));
      all.addAll(0, own);
      fields = List.copyOf(all);
    }
    return fields;
  }

  @Override
  public Field time() {
    return OWN_FIELDS.get(TIME);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    boolean keyed = false;
    List<Field> keys = new ArrayList<>();
    for (Field field : wanted) {
      // No key has a blank, so a pair called time is left to a field of its own.
      keys.add(field.column() == TIME ? Field.keyed(" ") : field);
      keyed |= field.column() == Field.KEYED || field.column() == LEVEL;
    }
    return newReader(wanted, keyed ? Keys.of(keys) : null);
  }

  private RecordReader newReader(List<Field> wanted, @Nullable Keys keys) {
    KeyValueReader pairs = keys == null ? null : KeyValueReader.ofMessages(keys, separator);
    return new LogReader(timeFormat, census.start(), Field.slots(wanted, OWN_FIELDS.size()), pairs);
  }
}
