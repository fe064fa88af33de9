package dev.tallyring.store.internal.record;

import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Spans;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Makes handles, and remembers recent ones for callers who ask on every request. Forgetting one is
 * harmless, since two handles of a series add up. Thread-safe.
 */
public final class Handles {
  private static final long MAX_HEAP_BYTES =
      Math.min(64 << 20, Math.max(8 << 20, Runtime.getRuntime().maxMemory() / 32));

  private final Backlog backlog;
  private final HostClock clock;
  private final Map<SeriesRequest, Recorder> recent = new ConcurrentHashMap<>();
  private final AtomicLong heapBytes = new AtomicLong();

  public Handles(Backlog backlog, HostClock clock) {
    this.backlog = backlog;
    this.clock = clock;
  }

  public Counter counter(String metric, String... labels) {
    return (Counter) get(SeriesRequest.of(Kind.COUNTER, metric, labels));
  }

  public Gauge gauge(String metric, String... labels) {
    return (Gauge) get(SeriesRequest.of(Kind.GAUGE, metric, labels));
  }

  public Spans spans(String metric, String... labels) {
    return (Spans) get(SeriesRequest.of(Kind.SPAN, metric, labels));
  }

  private Recorder get(SeriesRequest name) {
    Recorder recorder = recent.get(name);
    if (recorder == null) {
      recorder =
          switch (name.kind()) {
            case COUNTER -> new LiveCounter(backlog, name, clock.source());
            case GAUGE -> new LiveGauge(backlog, name, clock.source());
            case SPAN -> new LiveSpans(backlog, name, clock);
          };
      if (heapBytes.addAndGet(name.heapBytes()) > MAX_HEAP_BYTES) {
        heapBytes.set(0);
        recent.clear();
      }
      recent.put(name, recorder);
    }
    return recorder;
  }
}
