package dev.tallyring.store.internal.record;

import dev.tallyring.store.Gauge;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Table;
import java.time.InstantSource;

/** A gauge that sums up its present second in a row. The row is also its lock. */
final class LiveGauge extends Recorder implements Gauge {
  /** The present second, with no samples if its count is 0; then the sample that joins it. */
  private final long[] rows = new long[2 * SampleRows.WIDTH];

  private final InstantSource clock;

  LiveGauge(Backlog backlog, SeriesRequest name, InstantSource clock) {
    super(backlog, name);
    this.clock = clock;
  }

  @Override
  public void record(double value) {
    take(clock.millis(), value);
  }

  @Override
  public void recordAt(long epochMillis, double value) {
    take(InputChecks.checkTime(epochMillis), value);
  }

  private void take(long millis, double value) {
    if (!Double.isFinite(value)) {
      backlog.rejectSample();
      return;
    }
    synchronized (rows) {
      long arrival = backlog.nextArrival();
      if (rows[SampleRows.COUNT] > 0 && rows[Table.START] == Math.floorDiv(millis, 1000)) {
        SampleRows.of(rows, SampleRows.WIDTH, millis, value, arrival);
        SampleRows.merge(rows, 0, rows, SampleRows.WIDTH);
        return;
      }
      synchronized (backlog) {
        if (!InputChecks.isTime(millis) || !backlog.list(this)) {
          backlog.drop(1);
          return;
        }
        backlog.takeSamples(this, rows);
      }
      SampleRows.of(rows, 0, millis, value, arrival);
    }
    backlog.relieve();
  }

  @Override
  void sweep() {
    synchronized (rows) {
      synchronized (backlog) {
        listed = false;
        backlog.takeSamples(this, rows);
      }
      rows[SampleRows.COUNT] = 0;
    }
  }
}
