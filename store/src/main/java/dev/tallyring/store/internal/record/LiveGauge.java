package dev.tallyring.store.internal.record;

import dev.tallyring.store.Gauge;
import dev.tallyring.store.internal.table.OpenSecond;
import java.time.InstantSource;

/** A gauge that sums up its present second in a row. The row is also its lock. */
final class LiveGauge extends Recorder implements Gauge {
  private final OpenSecond second = new OpenSecond();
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
    synchronized (second) {
      long arrival = backlog.nextArrival();
      if (!second.isEmpty() && second.startSecond() == Math.floorDiv(millis, 1000)) {
        second.add(millis, value, arrival);
        return;
      }
      synchronized (backlog) {
        if (!InputChecks.isTime(millis) || !backlog.list(this)) {
          backlog.drop(1);
          return;
        }
        backlog.takeSamples(this, second);
      }
      second.clear();
      second.add(millis, value, arrival);
    }
    backlog.relieve();
  }

  @Override
  void sweep() {
    synchronized (second) {
      synchronized (backlog) {
        listed = false;
        backlog.takeSamples(this, second);
      }
      second.clear();
    }
  }
}
