package dev.tallyring.store.internal.table;

/**
 * Sums up the samples that a gauge takes in one second. Once it has seen a few busy seconds, it
 * allocates nothing. Not thread-safe.
 *
 * <p>Finding a sample's bin is a chain of loads, and reading the clock for the next one waits for
 * all of it. So the samples of a busy second queue up and are binned in batches, where the chains
 * overlap. They need no times of their own: each came after the one before, so none is the first,
 * and only the latest can be the last.
 */
public final class OpenSecond {
  /** A second with this many samples is busy. */
  private static final int BATCH = 32;

  private static final double[] NO_QUEUE = {};

  private Table row = new Table(Shape.SAMPLES);
  private double[] queue = NO_QUEUE;
  private int queued;

  // Of the last sample, in the row or in the queue.
  private long lastMillis;
  private long lastArrival;

  public boolean isEmpty() {
    return row.isEmpty();
  }

  /** The second of the samples, if there are any. */
  public long startSecond() {
    return row.cells()[Table.START];
  }

  /** How many samples there are. */
  public long count() {
    return isEmpty() ? 0 : row.cells()[SampleRows.COUNT] + queued;
  }

  /** Takes a finite sample, which is the first or of the same second as the others. */
  public void add(long epochMillis, double value, long arrival) {
    if (queued < queue.length
        && !isEmpty()
        && epochMillis >= lastMillis
        && arrival >= lastArrival) {
      queue[queued++] = value;
      lastMillis = epochMillis;
      lastArrival = arrival;
    } else {
      addToRow(epochMillis, value, arrival);
    }
  }

  private void addToRow(long epochMillis, double value, long arrival) {
    if (isEmpty()) {
      SampleRows.append(row, 0, epochMillis, value, arrival);
    } else {
      emptyQueue();
      SampleRows.add(row, 0, epochMillis, value, arrival);
    }
    lastMillis = row.cells()[SampleRows.LAST_AT_MS];
    lastArrival = row.cells()[SampleRows.LAST_ARRIVAL];
    if (!hasGrown() && count() >= BATCH) {
      queue = new double[BATCH];
    }
  }

  private void emptyQueue() {
    int samples = queued;
    queued = 0;
    SampleRows.addLast(row, 0, queue, samples, lastMillis, lastArrival);
  }

  /** Appends the second to {@code rows}. It must not be empty. */
  public void copyTo(Table rows, long key) {
    emptyQueue();
    int at = rows.appendRow(row, 0);
    rows.cells()[at + Table.KEY] = key;
  }

  public void clear() {
    row.clear();
    queued = 0;
  }

  /** Whether it keeps the room of a busy second, which is some kilobytes. */
  public boolean hasGrown() {
    return queue.length > 0;
  }

  /** As {@link #clear}, and gives up the room. */
  public void shrink() {
    row = new Table(Shape.SAMPLES);
    queue = NO_QUEUE;
    queued = 0;
  }

  /** About how much heap a copy takes. */
  public long heapBytes() {
    return row.heapBytes();
  }
}
