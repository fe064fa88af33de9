package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueDialect;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueReader;
import dev.tallyring.formats.ingest.internal.record.EntryFraming;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.Collections;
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

  private final TimeFormat timeFormat;
  private final LogCensus census;
  private final Chunk sample;
  private final char separator;
  private final boolean needsTimes;
  private @Nullable List<Field> fields;

  /** A log of which a sample has some entries. Without {@code needsTimes}, each line is one. */
  public ApplicationLog(Chunk sample, TimeFormat timeFormat, boolean needsTimes) {
    this.timeFormat = timeFormat;
    this.sample = sample;
    this.separator = KeyValueDialect.separatorIn(sample);
    this.needsTimes = needsTimes;
    this.census = likeliestCensus();
  }

  private LogCensus likeliestCensus() {
    LogCensus best = census(EntryStart.Times.DATED, false);
    for (EntryStart.Times times : EntryStart.Times.values()) {
      if (times != EntryStart.Times.DATED && !best.isMostLines()) {
        LogCensus next = census(times, false);
        // A few dates within the messages must not decide what starts an entry.
        best = next.entries() > 4 * best.entries() ? next : best;
      }
    }
    if (!best.isMostLines()) {
      LogCensus next = census(EntryStart.Times.DATED, true);
      boolean signs =
          next.isMostLines() || next.hasLongEntries() || (next.hasLevels() && next.entries() > 1);
      best = signs && next.entries() > 4 * best.entries() ? next : best;
    }
    // A number may be an id, so it counts only where no date tells the year.
    if (!best.datesMostLines()) {
      LogCensus next = census(EntryStart.Times.EPOCH, true);
      best = next.datesMostLines() && next.entries() >= best.entries() ? next : best;
    }
    if (best.entries() == 0) {
      LogCensus next = census(EntryStart.Times.CLOCK, true);
      best = next.hasLevels() ? next : best;
    }
    return best;
  }

  private LogCensus census(EntryStart.Times times, boolean prefixed) {
    return new LogCensus(sample, timeFormat, new EntryStart.Style(times, prefixed, 0));
  }

  /** What the start of the file shows. */
  public LogCensus census() {
    return census;
  }

  @Override
  public String describe() {
    return census.isSyslog()
        ? "syslog"
        : census.entries() > 0 || needsTimes ? "an application log" : "text";
  }

  @Override
  public synchronized List<Field> fields() {
    if (fields == null) {

      List<Field> own = OWN_FIELDS.subList(0, census.isSyslog() ? OWN_FIELDS.size() : HOST);
      fields = Field.union(own, Keys.in(sample, keys -> newReader(List.of(), keys)));
    }
    return fields;
  }

  @Override
  public Field time() {
    return OWN_FIELDS.get(TIME);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    // The level may also be a pair, but a pair called time is a field of its own.
    List<Field> keys =
        Field.only(wanted, field -> field.column() == Field.KEYED || field.column() == LEVEL);
    return newReader(
        wanted, Collections.frequency(keys, Field.NONE) < keys.size() ? Keys.of(keys) : null);
  }

  /** The level may be on an entry's second line. */
  @Override
  public Framing framingFor(List<Field> wanted) {
    return wanted.contains(OWN_FIELDS.get(LEVEL))
        ? new EntryFraming(() -> reader(List.of()))
        : Framing.LINES;
  }

  private RecordReader newReader(List<Field> wanted, @Nullable Keys keys) {
    KeyValueReader pairs = keys == null ? null : KeyValueReader.ofMessages(keys, separator);
    return new LogReader(
        new EntryStart(timeFormat, census.style()),
        Field.slots(wanted, OWN_FIELDS.size()),
        pairs,
        needsTimes);
  }
}
