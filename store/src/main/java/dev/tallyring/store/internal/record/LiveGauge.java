package dev.tallyring.store.internal.record;

import dev.tallyring.store.Gauge;
import dev.tallyring.store.internal.table.OpenSecond;
import java.time.InstantSource;

/** A gauge that sums up its present second in a row for each stripe. */
final class LiveGauge extends StripedRecorder<LiveGauge.GaugeStripe> implements Gauge {
  /** A stripe that was busy gives up its room once so many sweeps in a row have found it empty. */
  private static final int IDLE_SWEEPS = 5;

  static final class GaugeStripe extends Stripe {
    final OpenSecond second = new OpenSecond();
    int idleSweeps;
  }

  private final InstantSource clock;
  private final Arrivals arrivals;

  LiveGauge(Backlog backlog, SeriesRequest name, InstantSource clock) {
    super(backlog, name, new GaugeStripe());
    this.clock = clock;
    arrivals = backlog.arrivals();
  }

  @Override
  GaugeStripe newStripe() {
    return new GaugeStripe();
  }

  @Override
  public void record(double value) {
    Arrivals.Race race = arrivals.raceThatTellsTheTime();
    long arrival = race == null ? -1 : race.numberNow();
    long millis = race == null || arrival < 0 ? clock.millis() : race.epochMillis();
    if (take(millis, arrival < 0 ? arrivals.take() : arrival, value)) {
      backlog.relieve();
    }
  }

  @Override
  public void recordAt(long epochMillis, double value) {
    if (take(InputChecks.checkTime(epochMillis), arrivals.take(), value)) {
      backlog.relieve(epochMillis, epochMillis);
    }
  }

  /** Returns whether the backlog has grown. */
  private boolean take(long millis, long arrival, double value) {
    if (!Double.isFinite(value)) {
      backlog.rejectSample();
      return false;
    }
    GaugeStripe stripe = lockOwn();
    try {
      OpenSecond second = stripe.second;
      boolean turning = second.isEmpty() || second.startSecond() != Math.floorDiv(millis, 1000);
      if (turning && !turnOver(second, millis)) {
        return false;
      }
      second.add(millis, value, arrival);
      return turning;
    } finally {
      stripe.unlock();
    }
  }

  /** Empties {@code second} for a sample of another one; false if that must be dropped. */
  private boolean turnOver(OpenSecond second, long millis) {
    synchronized (backlog) {
      if (!InputChecks.isTime(millis) || !list()) {
        backlog.countDropped(1);
        return false;
      }
      hand(second);
      return true;
    }
  }

  @Override
  void sweep() {
    // First, so that a sample in a stripe that is already swept lists the handle again.
    synchronized (backlog) {
      unlist();
    }
    visitAll(this::sweep);
  }

  private void sweep(GaugeStripe stripe) {
    OpenSecond second = stripe.second;
    stripe.idleSweeps = second.isEmpty() ? stripe.idleSweeps + 1 : 0;
    hand(second);
    if (second.hasGrown() && stripe.idleSweeps >= IDLE_SWEEPS) {
      second.shrink();
    } else if (second.hasGrown()) {
      synchronized (backlog) {
        list();
      }
    }
  }

  private void hand(OpenSecond second) {
    if (!second.isEmpty()) {
      synchronized (backlog) {
        backlog.takeSamples(this, key(), second);
      }
      second.clear();
    }
  }
}
