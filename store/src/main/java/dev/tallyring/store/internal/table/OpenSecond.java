package dev.tallyring.store.internal.table;

/**
 * Sums up the samples that a gauge takes in one second. Once it has seen a few busy seconds, it
 * allocates nothing. Not thread-safe.
 */
public final class OpenSecond {
  private final Table row = new Table(Shape.SAMPLES);

  public boolean isEmpty() {
    return row.isEmpty();
  }

  /** The second of the samples, if there are any. */
  public long startSecond() {
    return row.cells()[Table.START];
  }

  /** How many samples there are. */
  public long count() {
    return isEmpty() ? 0 : row.cells()[SampleRows.COUNT];
  }

  /** Takes a finite sample, which is the first or of the same second as the others. */
  public void add(long epochMillis, double value, long arrival) {
    if (isEmpty()) {
      SampleRows.append(row, 0, epochMillis, value, arrival);
    } else {
      SampleRows.add(row, 0, epochMillis, value, arrival);
    }
  }

  /** Appends the second to {@code rows}. It must not be empty. */
  public void copyTo(Table rows, long key) {
    int at = rows.appendRow(row, 0);
    rows.cells()[at + Table.KEY] = key;
  }

  public void clear() {
    row.clear();
  }

  /** About how much heap a copy takes. */
  public long heapBytes() {
    return row.heapBytes();
  }
}
