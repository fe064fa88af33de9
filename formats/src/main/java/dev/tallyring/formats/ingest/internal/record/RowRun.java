package dev.tallyring.formats.ingest.internal.record;

/**
 * A run of well-formed records of one line each. Taking a run through one short loop after another
 * is about twice as quick as taking each record through all steps, and the JIT is done sooner.
 *
 * <p>A slot that a record lacks is empty. For one thread.
 */
public final class RowRun {
  /** The most records in a run: few enough for their text to stay in the nearest cache. */
  public static final int CAPACITY = 256;

  /** Where each record starts. */
  private final int[] starts = new int[CAPACITY];

  private final int[] bounds;
  private final int stride;
  private int count;
  private final ParsedRow row;

  /** Room for records with so many slots. */
  public RowRun(int slots) {
    stride = 2 * slots;
    bounds = new int[CAPACITY * stride];
    row = new ParsedRow(slots);
  }

  /** Empties the run. */
  public void clear() {
    count = 0;
  }

  /** Whether another record fits. */
  public boolean hasRoom() {
    return count < CAPACITY;
  }

  /** For each record, where each slot's text starts and ends. Readers fill it in place. */
  public int[] bounds() {
    return bounds;
  }

  /** Where in {@link #bounds} the next record's slots go. */
  public int nextBase() {
    return count * stride;
  }

  /** Adds a record whose slots have been filled. */
  public void add(int start) {
    starts[count++] = start;
  }

  /** How many records there are. */
  public int count() {
    return count;
  }

  /** Where a record starts. */
  public int start(int record) {
    return starts[record];
  }

  /** Where a slot's text starts. */
  public int from(int record, int slot) {
    return bounds[record * stride + 2 * slot];
  }

  /** Where it ends. */
  public int to(int record, int slot) {
    return bounds[record * stride + 2 * slot + 1];
  }

  /** A record as a row, which is valid until the next call. */
  public ParsedRow row(int record, int limit) {
    row.clear(limit);
    for (int slot = 0; 2 * slot < stride; slot++) {
      row.set(slot, from(record, slot), to(record, slot));
    }
    return row;
  }

  /** {@link RecordReader#readRun} for a reader that has no quicker way than its usual one. */
  public int fill(RecordReader reader, byte[] bytes, int from, int to, int limit) {
    int at = from;
    for (count = 0; count < CAPACITY && at < to; count++) {
      row.clear(limit);
      int next = reader.read(bytes, at, limit, row);
      if (!row.isPlain(limit)) {
        break;
      }
      for (int slot = 0, i = count * stride; 2 * slot < stride; slot++) {
        bounds[i++] = row.has(slot) ? row.from(slot) : 0;
        bounds[i++] = row.has(slot) ? row.to(slot) : 0;
      }
      starts[count] = at;
      at = next;
    }
    return at;
  }
}
