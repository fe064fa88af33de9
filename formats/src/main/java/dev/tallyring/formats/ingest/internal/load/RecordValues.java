package dev.tallyring.formats.ingest.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.plan.Use;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.store.BulkLoad;
import java.util.Arrays;

/**
 * The values of one record. All are read before any is stored, so that a bad line leaves nothing.
 */
final class RecordValues {
  private final Destination destination;
  private final BulkLoad.Batch batch;

  private final byte[][] missingTexts;
  private final ReadingSorter.Buffer readings;
  private SeriesTarget[] targets = new SeriesTarget[0];
  private long[] wholes = new long[0];
  private double[] reals = new double[0];
  private int count;
  private int missing;

  RecordValues(Feeder.Job job, BulkLoad.Batch batch, int worker) {
    this.destination = job.destination();
    this.missingTexts =
        job.settings().missingTexts.stream()
            .map(text -> text.getBytes(UTF_8))
            .toArray(byte[][]::new);
    this.batch = batch;

    this.readings = destination.totals().buffer(worker);
  }

  /** Starts a record. */
  void clear() {
    count = 0;
    missing = 0;
  }

  /** Reads a slot's value, and tells whether it has one. */
  boolean read(SeriesTarget target, NumberReader numbers, byte[] bytes, ParsedRow row, int slot) {
    if (row.has(slot)) {
      row.trim(bytes, slot);
    }
    int from = row.from(slot);
    int to = row.to(slot);
    if (!row.has(slot) || isMissing(bytes, from, to)) {
      missing++;
      return false;
    } else if (target.use() == Use.SAMPLE) {
      add(target, 0, numbers.sample(bytes, from, to));
    } else if (target.use() == Use.RUNNING_TOTAL) {
      add(target, numbers.total(bytes, from, to), numbers.fraction());
    } else {
      add(target, numbers.amount(bytes, from, to), 0);
    }
    return true;
  }

  /** Whether a text stands for no value, anywhere or by this import's options. */
  boolean isMissing(byte[] bytes, int from, int to) {
    for (byte[] text : missingTexts) {
      if (Arrays.equals(bytes, from, to, text, 0, text.length)) {
        return true;
      }
    }
    return Numeral.isMissing(bytes, from, to);
  }

  /** Takes a value that the record leaves out. */
  void addMissing() {
    missing++;
  }

  /** Takes the value of a record that counts 1. */
  void addOne(SeriesTarget target) {
    add(target, 1, 0);
  }

  private void add(SeriesTarget target, long whole, double real) {
    if (count == targets.length) {
      targets = Arrays.copyOf(targets, 2 * count + 1);
      wholes = Arrays.copyOf(wholes, targets.length);
      reals = Arrays.copyOf(reals, targets.length);
    }
    targets[count] = target;
    wholes[count] = whole;
    reals[count++] = real;
  }

  /** Stores the values at a time, or from that to an end if they are the weights of spans. */
  void store(long millis, long endMillis, LineCounts counts) {
    for (int i = 1; i < count; i++) {
      targets[i].series(destination, batch);
    }
    boolean covers = count > 0;
    for (int i = 0; i < count; i++) {
      BulkLoad.Series series = targets[i].series(destination, batch);
      switch (targets[i].use()) {
        case AMOUNT -> series.add(millis, wholes[i]);
        case SAMPLE -> series.record(millis, reals[i]);
        case RUNNING_TOTAL -> readings.add(millis, targets[i].totalId(), wholes[i], reals[i]);
        case WEIGHT -> covers = series.addSpan(millis, endMillis, wholes[i]);
      }
    }
    counts.missingValues += missing;
    if (covers && endMillis > millis) {
      // A span covers the second marks from its start to before its end.
      counts.cover(millis + 999);
      counts.cover(endMillis - 1);
    } else if (covers) {
      counts.cover(millis);
    } else if (count > 0) {
      counts.shortSpans++;
    }
  }
}
