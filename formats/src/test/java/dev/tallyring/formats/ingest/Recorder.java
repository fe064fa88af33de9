package dev.tallyring.formats.ingest;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Coverage;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;

/** Stands in for a store, and lists every write as {@code metric{labels} time value}. */
final class Recorder implements BulkLoad, Snapshot {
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

  @Override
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

  @Override
  public void putNote(String metric, String key, byte[] value) {
    pendingNotes.put(List.of(metric, key), value);
  }

  @Override
  public Optional<byte[]> note(String metric, String key) {
    return Optional.ofNullable(notes.get(List.of(metric, key)));
  }

  @Override
  public List<Metric> metrics() {
    return kinds.entrySet().stream()
        .map(kind -> new Metric(kind.getKey(), kind.getValue(), 0, 0))
        .toList();
  }

  @Override
  public void commit(Executor helpers) {
    commit();
  }

  @Override
  public void commit() {
    writes.addAll(pendingWrites);
    kinds.putAll(pendingKinds);
    notes.putAll(pendingNotes);
  }

  /** Ends one load. The next may follow. */
  @Override
  public void close() {
    pendingWrites.clear();
    pendingKinds.clear();
    pendingNotes.clear();
  }

  @Override
  public void keep(Retention retention) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void markIncomplete(String metric, long fromSecond, long toSecond) {
    markIncomplete(fromSecond, toSecond);
  }

  @Override
  public void markIncomplete(long fromSecond, long toSecond) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Optional<Selection> select(String metric) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Resolution resolutionAt(long second) {
    throw new UnsupportedOperationException();
  }

  @Override
  public List<Coverage> coverage() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Retention retention() {
    throw new UnsupportedOperationException();
  }
}
