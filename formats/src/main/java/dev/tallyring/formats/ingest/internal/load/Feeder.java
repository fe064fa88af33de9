package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.store.BulkLoad;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** One worker's way from chunks to its batch. */
abstract class Feeder {
  /**
   * What the feeders of one file share.
   *
   * @param heldEnd the records before this offset were judged by an earlier import
   * @param inRuns whether to take the quick way where there is one
   */
  record Job(
      Destination destination,
      HeldPart held,
      long heldEnd,
      boolean skipBad,
      List<String> missingTexts,
      boolean inRuns) {}

  final Job job;
  final BulkLoad.Batch batch;
  final long latestMillis;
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
   * @return the first that it leaves to {@code take}
   */
  int takeQuickly(byte[] bytes, RowRun run, int first) {
    return first;
  }

  /** The metrics that the file has records for, as far as this feeder has seen. */
  abstract Collection<String> metrics();

  /** Stores a chunk's records, up to the first bad one unless those are skipped. */
  final LineCounts feed(Chunk chunk) {
    counts = new LineCounts();
    inTail = chunk.content() == Chunk.Content.TAIL;
    if (chunk.content() == Chunk.Content.TOO_LONG) {
      fail(chunk.offset(), Chunker.TOO_LONG);
      counts.lines++;
      return counts;
    }
    batch.position(fileStart + chunk.offset());
    int heldEnd = (int) Math.max(0, Math.min(chunk.length(), job.heldEnd() - chunk.offset()));
    int at = feed(chunk, 0, heldEnd);
    counts.heldLines = counts.lines;
    counts.records = 0;
    counts.continuations = 0;
    feed(chunk, at, chunk.length());
    return counts;
  }

  /** Feeds the records that start in a range, and returns where the next one starts. */
  private int feed(Chunk chunk, int from, int to) {
    int at = from;
    while (at < to && goesOn()) {
      if (job.inRuns() && !inTail) {
        at = reader.readRun(chunk.bytes(), at, to, chunk.length(), rows);
        if (rows.count() > 0) {
          feedRun(chunk);
          continue;
        }
      }
      row.clear(chunk.length());
      int next = reader.read(chunk.bytes(), at, chunk.length(), row);
      feedRow(chunk.bytes(), row, chunk.offset() + at);
      at = next;
    }
    return at;
  }

  private boolean goesOn() {
    return counts.badLines == 0 || job.skipBad();
  }

  private void feedRun(Chunk chunk) {
    prepare(chunk.bytes(), rows, chunk.offset());
    for (int first = 0; first < rows.count() && goesOn(); ) {
      int left = takeQuickly(chunk.bytes(), rows, first);
      counts.lines += left - first;
      counts.records += left - first;
      if (left < rows.count()) {
        feedRow(chunk.bytes(), rows.row(left, chunk.length()), chunk.offset() + rows.start(left));
      }
      first = left + 1;
    }
  }

  private void feedRow(byte[] bytes, ParsedRow record, long position) {
    String fault = record.fault();
    if (fault != null) {
      fail(position, fault);
    } else if (record.type() == ParsedRow.Type.DATA) {
      try {
        take(bytes, record, position);
        counts.records++;
      } catch (BadLine e) {
        fail(position, String.valueOf(e.getMessage()));
      } catch (IllegalArgumentException e) {
        fail(position, Texts.literal(String.valueOf(e.getMessage())));
      }
    } else if (record.type() == ParsedRow.Type.CONTINUATION) {
      counts.continuations++;
    }
    counts.lines += record.lines();
  }

  private void fail(long position, String problem) {
    if (position >= job.heldEnd()) {
      counts.fail(problem);
    }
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
