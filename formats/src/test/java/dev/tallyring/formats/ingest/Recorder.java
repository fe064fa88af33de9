package dev.tallyring.formats.ingest;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.BulkLoad.Batch;
import dev.tallyring.store.BulkLoad.Series;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;

/** Stands in for a store, and lists every write as {@code metric{labels} time value}. */
final class Recorder {
  private final List<String> writes = new ArrayList<>();
  private final List<String> pendingWrites = new ArrayList<>();
  private final Map<String, Kind> kinds = new TreeMap<>();
  private final Map<String, Kind> pendingKinds = new TreeMap<>();
  private final Map<List<String>, byte[]> notes = new HashMap<>();
  private final Map<List<String>, byte[]> pendingNotes = new HashMap<>();

  static String write(String metric, Map<String, String> labels, long millis, Object value) {
    Map<String, String> sorted = new TreeMap<>(labels);
    sorted.values().removeIf(String::isEmpty);
    return metric
        + (sorted.isEmpty() ? "" : sorted)
        + " "
        + Instant.ofEpochMilli(millis)
        + " "
        + value;
  }

  /** This as a store. Its loads and snapshots have the public methods below, and no others. */
  Store asStore() {
    return as(Store.class);
  }

  private <T> T as(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                Recorder.class
                    .getMethod(method.getName(), method.getParameterTypes())
                    .invoke(this, arguments)));
  }

  public BulkLoad bulkLoad() {
    return as(BulkLoad.class);
  }

  public Snapshot snapshot() {
    return as(Snapshot.class);
  }

  public InstantSource clock() {
    return InstantSource.fixed(Trial.NOW);
  }

  /** The committed writes, sorted. */
  List<String> writes() {
    return writes.stream().sorted().toList();
  }

  void delete(String metric) {
    writes.removeIf(write -> write.startsWith(metric + " ") || write.startsWith(metric + "{"));
    kinds.remove(metric);
    notes.keySet().removeIf(key -> key.get(0).equals(metric));
  }

  private synchronized void log(String metric, Kind kind, String write) {
    pendingKinds.put(metric, kind);
    pendingWrites.add(write);
  }

  private Series series(String metric, Kind kind, Map<String, String> labels) {
    return new Series() {
      @Override
      public void add(long epochMillis, long amount) {
        if (kind != Kind.COUNTER || amount < 0 || epochMillis < 0) {
          throw new AssertionError(amount + " at " + epochMillis + " for a " + kind);
        }
        if (amount > 0) {
          log(metric, kind, write(metric, labels, epochMillis, amount));
        }
      }

      @Override
      public void record(long epochMillis, double value) {
        if (kind != Kind.GAUGE || !Double.isFinite(value) || epochMillis < 0) {
          throw new AssertionError(value + " at " + epochMillis + " for a " + kind);
        }
        log(metric, kind, write(metric, labels, epochMillis, value));
      }

      @Override
      public boolean addSpan(long startMillis, long endMillis, long weight) {
        if (kind != Kind.SPAN || endMillis < startMillis || weight < 0) {
          throw new AssertionError(startMillis + " to " + endMillis + " for a " + kind);
        }
        log(
            metric,
            kind,
            write(metric, labels, startMillis, Instant.ofEpochMilli(endMillis) + " " + weight));
        return (startMillis + 999) / 1000 < (endMillis + 999) / 1000;
      }
    };
  }

  public Batch newBatch() {
    return new Batch() {
      @Override
      public Series series(String metric, Kind kind, Map<String, String> labels) {
        return Recorder.this.series(metric, kind, labels);
      }

      @Override
      public void position(long inputOffset) {}

      @Override
      public void restore(Entry entry) {
        throw new UnsupportedOperationException();
      }
    };
  }

  public void putNote(String metric, String key, byte[] value) {
    pendingNotes.put(List.of(metric, key), value);
  }

  public Optional<byte[]> note(String metric, String key) {
    return Optional.ofNullable(notes.get(List.of(metric, key)));
  }

  public List<Metric> metrics() {
    return kinds.entrySet().stream()
        .map(kind -> new Metric(kind.getKey(), kind.getValue(), 0, 0))
        .toList();
  }

  public void commit(Executor helpers) {
    commit();
  }

  public void commit() {
    writes.addAll(pendingWrites);
    kinds.putAll(pendingKinds);
    notes.putAll(pendingNotes);
  }

  /** Ends one load. The next may follow. */
  public void close() {
    pendingWrites.clear();
    pendingKinds.clear();
    pendingNotes.clear();
  }
}
