package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.store.BulkLoad;
import java.time.Instant;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One worker's way from chunks to its batch. */
abstract class Feeder {
  /**
   * What the feeders of one file share.
   *
   * @param heldEnd the records before this offset were judged by an earlier import
   * @param followed whether the file is live, and is read again whenever it grows
   * @param inRuns whether to take the quick way where there is one
   */
  record Job(
      Destination destination,
      HeldPart held,
      long heldEnd,
      ImportSettings settings,
      boolean followed,
      boolean inRuns) {
    boolean skipBad() {
      return settings.skipBad;
    }
  }

  final Job job;
  final BulkLoad.Batch batch;
  final long latestMillis;
  private static final int KEPT_CHARS = 1000;

  private final RecordReader reader;
  private final ParsedRow row;
  private final RowRun rows;

  private final long fileStart;
  LineCounts counts = new LineCounts();

  /** Whether the chunk is a last line without a line end. */
  boolean inTail;

  Feeder(Job job, int worker, RecordReader reader, int slots) {
    this.job = job;
    this.batch = job.destination().batch(worker);
    this.reader = reader;
    this.row = new ParsedRow(slots);
    this.rows = new RowRun(slots);
    this.latestMillis = job.destination().latestMillis();
    this.fileStart = job.destination().textBytes();
  }

  /**
   * Stores a record, or nothing of it.
   *
   * @param position where it starts in the text
   * @throws BadLine or, from the store, {@link IllegalArgumentException}
   */
  abstract void take(byte[] bytes, ParsedRow row, long position);

  /** Looks at a run whose chunk is at an offset, before its records are stored. */
  void prepare(byte[] bytes, RowRun run, long offset) {}

  /**
   * Stores the records of a prepared run from {@code first} on, as {@link #take} would.
   *
   * @return the first that it leaves to {@code take}; it counts those that it filters out
   */
  int takeQuickly(byte[] bytes, RowRun run, int first) {
    return first;
  }

  /** Whether a well-formed record meets the import's conditions. */
  boolean accepts(byte[] bytes, ParsedRow row) {
    return true;
  }

  /** Whether a malformed record, which is in a range, certainly does not. */
  boolean rulesOut(byte[] bytes, int from, int to, ParsedRow row) {
    return false;
  }

  /** The metrics that the file has records for, as far as this feeder has seen. */
  abstract Collection<String> metrics();

  /** Stores a chunk's records. */
  final LineCounts feed(Chunk chunk) {
    counts = new LineCounts();
    inTail = chunk.content() == Chunk.Content.TAIL;
    if (chunk.content() == Chunk.Content.TOO_LONG) {
      fail(chunk, 0, 0, Chunker.TOO_LONG);
      counts.lines++;
      return counts;
    }
    if (!reader.runsStopAtZeros()) {
      chunk.endLinesAtZeros();
    }
    reader.begin(chunk);
    batch.position(fileStart + chunk.offset());
    int heldEnd = (int) Math.max(0, Math.min(chunk.length(), job.heldEnd() - chunk.offset()));
    int at = feed(chunk, 0, heldEnd);
    counts.markHeld();
    try {
      feed(chunk, at, chunk.length());
    } catch (BadFile e) {
      // The import has failed at an earlier line, and was only looking for more like it.
      if (counts.badLines == 0 || job.skipBad()) {
        throw e;
      }
    }
    return counts;
  }

  /** Feeds the records that start in a range, and returns where the next one starts. */
  private int feed(Chunk chunk, int from, int to) {
    int at = chunk.skipZeros(from);
    while (at < to && goesOn()) {
      if (job.inRuns() && !inTail && !chunk.hasZeros()) {
        at = reader.readRun(chunk.bytes(), at, to, chunk.length(), rows);
        if (rows.count() > 0) {
          feedRun(chunk);
          continue;
        }
      }
      chunk.endLinesAtZeros();
      if (chunk.skipZeros(at) == at) {
        row.clear(chunk.length());
        int next = reader.read(chunk.bytes(), at, chunk.length(), row);
        feedRow(chunk, at, next, row);
        at = next;
      }
      at = chunk.skipZeros(at);
    }
    return at;
  }

  private boolean goesOn() {
    return counts.badLines < LineCounts.MAX_FAULTS || job.skipBad();
  }

  private void feedRun(Chunk chunk) {
    prepare(chunk.bytes(), rows, chunk.offset());
    for (int first = 0; first < rows.count() && goesOn(); ) {
      long filtered = counts.filtered;
      int left = takeQuickly(chunk.bytes(), rows, first);
      counts.lines += left - first;
      counts.records += left - first - (counts.filtered - filtered);
      if (left < rows.count()) {
        int at = rows.start(left);
        feedRow(chunk, at, Ascii.lineEnd(chunk.bytes(), at), rows.row(left, chunk.length()));
      }
      first = left + 1;
    }
  }

  private void feedRow(Chunk chunk, int at, int next, ParsedRow record) {
    String fault = record.fault();
    ParsedRow.Type type = record.type();
    if (fault != null) {
      refuse(
          chunk,
          at,
          next,
          rulesOut(chunk.bytes(), at, Math.min(next, chunk.length()), record) ? null : fault);
    } else if (type == ParsedRow.Type.DATA && !accepts(chunk.bytes(), record)) {
      refuse(chunk, at, next, null);
    } else if (type == ParsedRow.Type.DATA) {
      try {
        take(chunk.bytes(), record, chunk.offset() + at);
        counts.records++;
        counts.foreign += record.isForeign() ? 1 : 0;
      } catch (BadLine e) {
        refuse(chunk, at, next, String.valueOf(e.getMessage()));
      } catch (IllegalArgumentException e) {
        refuse(chunk, at, next, Texts.literal(String.valueOf(e.getMessage())));
      }
    } else if (type != ParsedRow.Type.NOTHING) {
      counts.continueEntry(1, type == ParsedRow.Type.DATED_CONTINUATION ? 1 : 0);
    }
    counts.continueEntry(record.continuations(), record.datedContinuations());
    counts.lines += record.lines();
  }

  /** Counts a record as bad, or without a problem as filtered out. */
  private void refuse(Chunk chunk, int at, int next, @Nullable String problem) {
    if (reader.isNewHeader(chunk.bytes(), at, chunk.length())) {
      throw BadFile.headerChange();
    } else if (problem == null) {
      counts.filtered++;
    } else {
      fail(chunk, at, next, problem);
    }
  }

  private void fail(Chunk chunk, int at, int next, String problem) {
    if (chunk.offset() + at >= job.heldEnd()) {
      byte[] bytes = chunk.bytes();
      counts.fail(
          chunk.offset() + at,
          problem,
          () -> startOf(Texts.decode(bytes, at, Math.min(next, Ascii.lineEnd(bytes, at)))));
    }
  }

  /** As much of a line as is kept of a bad one. */
  static String startOf(String line) {
    return line.substring(0, Math.min(KEPT_CHARS, line.length())).strip();
  }

  /** Returns a time if the store would take it, so that no record is refused halfway. */
  final long checked(long millis) {
    if (millis < 0 || millis > latestMillis) {
      throw outOfRange(millis);
    }
    return millis;
  }

  private static BadLine outOfRange(long millis) {
    return new BadLine(
        "The time "
            + Instant.ofEpochMilli(millis)
            + (millis < 0
                ? " is before 1970, where a store's time begins."
                : " is more than a day ahead of the clock."));
  }
}
