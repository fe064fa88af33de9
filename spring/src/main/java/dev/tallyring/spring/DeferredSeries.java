package dev.tallyring.spring;

import static dev.tallyring.spring.StoreKeeper.LOG;

import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Spans;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A series that was asked for before the store opened. Until then its events wait in {@link
 * EarlyEvents}; afterwards they go straight to the store's own handle. Thread-safe.
 *
 * @param <H> the type of that handle
 */
abstract sealed class DeferredSeries<H> {
  private final String metric;
  private final EarlyEvents early;
  private volatile boolean settled;

  /** Null until the store opens, and for good if the store refuses the series. */
  volatile @Nullable H handle;

  private DeferredSeries(String metric, EarlyEvents early) {
    this.metric = metric;
    this.early = early;
  }

  /** Looks the series up in the store that has opened. */
  final void settle(Supplier<H> lookup) {
    try {
      handle = lookup.get();
    } catch (IllegalArgumentException e) {
      LOG.warn(metric + " is not stored. " + e.getMessage());
    }
    settled = true;
  }

  final void atTime(long epochMillis, Consumer<H> event) {
    if (settled) {
      deliver(event);
    } else {
      early.add(metric, epochMillis, () -> deliver(event));
    }
  }

  private void deliver(Consumer<H> event) {
    H target = handle;
    try {
      if (target != null) {
        event.accept(target);
      }
    } catch (IllegalArgumentException e) {
      LOG.warn("An event of " + metric + " is not stored. " + e.getMessage());
    }
  }

  static final class OfCounter extends DeferredSeries<Counter> implements Counter {
    OfCounter(String metric, EarlyEvents early) {
      super(metric, early);
    }

    @Override
    public void increment() {
      add(1);
    }

    @Override
    public void add(long amount) {
      Counter counter = handle;
      if (counter != null) {
        counter.add(amount);
      } else {
        addAt(System.currentTimeMillis(), amount);
      }
    }

    @Override
    public void addAt(long epochMillis, long amount) {
      atTime(epochMillis, counter -> counter.addAt(epochMillis, amount));
    }
  }

  static final class OfGauge extends DeferredSeries<Gauge> implements Gauge {
    OfGauge(String metric, EarlyEvents early) {
      super(metric, early);
    }

    @Override
    public void record(double value) {
      Gauge gauge = handle;
      if (gauge != null) {
        gauge.record(value);
      } else {
        recordAt(System.currentTimeMillis(), value);
      }
    }

    @Override
    public void recordAt(long epochMillis, double value) {
      atTime(epochMillis, gauge -> gauge.recordAt(epochMillis, value));
    }
  }

  static final class OfSpans extends DeferredSeries<Spans> implements Spans {
    OfSpans(String metric, EarlyEvents early) {
      super(metric, early);
    }

    /** A span that opens early is added whole, when it closes. */
    @Override
    public Span open() {
      Spans spans = handle;
      if (spans != null) {
        return spans.open();
      }
      long startMillis = System.currentTimeMillis();
      AtomicBoolean closed = new AtomicBoolean();
      return () -> {
        if (closed.compareAndSet(false, true)) {
          addAt(startMillis, Math.max(startMillis, System.currentTimeMillis()));
        }
      };
    }

    @Override
    public void addAt(long startMillis, long endMillis) {
      addAt(startMillis, endMillis, 1);
    }

    @Override
    public void addAt(long startMillis, long endMillis, long weight) {
      atTime(startMillis, spans -> spans.addAt(startMillis, endMillis, weight));
    }
  }
}
