package dev.tallyring.formats.internal.dump;

import static dev.tallyring.formats.internal.dump.JsonObject.damaged;

import dev.tallyring.formats.internal.dump.LostPeriods.LostPeriod;
import dev.tallyring.formats.internal.sample.OverflowPeriods;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Reads what {@link DumpWriter} wrote. It serves one import, from one thread at a time, and gathers
 * what the exports say of their stores as a whole for the caller to apply before committing.
 */
public final class DumpReader {
  /**
   * What an export held.
   *
   * @param lastSecond inclusive; less than the first if there was no data
   */
  public record Restored(Map<String, Integer> seriesByMetric, long firstSecond, long lastSecond) {}

  private final List<Consumer<BulkLoad>> losses = new ArrayList<>();
  private final List<RetentionPolicy> policies = new ArrayList<>();
  private final Set<String> metrics = new TreeSet<>();
  private boolean addsLabels;

  /** Starts on one file, whose series all get some further labels. */
  public Reading open(BulkLoad.Batch batch, Map<String, String> labels) {
    addsLabels |= !labels.isEmpty();
    return new Reading(batch, labels);
  }

  /**
   * Gives a store that was empty the retention of the exported one. For several it keeps the most
   * that any did, and their size limits do not hold for stores that are being merged.
   *
   * @param change the importer's own wishes, for the metrics without a retention of their own
   */
  public void restoreRetention(BulkLoad load, UnaryOperator<Retention> change) {
    RetentionPolicy policy =
        policies.stream()
            .reduce((one, other) -> DumpedRetention.merge(one, other, metrics))
            .orElse(null);
    if (policy != null) {
      long maxBytes = addsLabels ? RetentionPolicy.UNLIMITED : policy.maxBytes();
      load.adopt(policy.with(change.apply(policy.fallback())).withMaxBytes(maxBytes));
    }
  }

  /** Passes on the stretches in which an exported store had lost data. */
  public void markIncomplete(BulkLoad load) {
    losses.forEach(loss -> loss.accept(load));
  }

  private void header(JsonObject line) {
    long version = line.get("tallyring", Long.class);
    if (version != DumpWriter.VERSION) {
      throw new IllegalArgumentException(
          "This export has format "
              + version
              + ", and this Tallyring reads format "
              + DumpWriter.VERSION
              + ". Import it with the version that wrote it, or a later one.");
    }
    policies.add(DumpedRetention.read(line));
    if (!line.has(DumpedRetention.RULES)) { // Later exports say which metrics it concerns.
      for (LostPeriod lost : LostPeriods.read(line, "incomplete")) {
        losses.add(load -> load.markIncomplete(lost.fromSecond(), lost.toSecond()));
      }
    }
  }

  /** One file, which may hold several exports one after the other. */
  public final class Reading {
    private final BulkLoad.Batch batch;
    private final Map<String, String> fixedLabels;
    private final Map<String, Kind> kinds = new HashMap<>();
    private final Map<String, Integer> seriesByMetric = new TreeMap<>();
    private long firstSecond = Long.MAX_VALUE;
    private long lastSecond = -1;
    private long entries;
    private boolean open;

    Reading(BulkLoad.Batch batch, Map<String, String> fixedLabels) {
      this.batch = batch;
      this.fixedLabels = fixedLabels;
    }

    /** Takes a line that is not blank. Throws {@link IllegalArgumentException} for a wrong one. */
    public void line(byte[] bytes, int offset, int length) {
      JsonObject line = JsonObject.parse(bytes, offset, length);
      if (line.has("tallyring")) {
        checkClosed();
        header(line);
        open = true;
        entries = 0;
      } else if (!open) {
        throw damaged("a line follows its closing line");
      } else if (line.has("kind")) {
        metric(line);
      } else if (line.has("entries")) {
        long written = line.get("entries", Long.class);
        if (written != entries) {
          throw damaged("it was written with " + written + " entries, and has " + entries);
        }
        open = false;
      } else {
        entry(line);
      }
    }

    /** Ends the file, and says what it held. Throws if it was cut short. */
    public Restored finish() {
      checkClosed();
      return new Restored(seriesByMetric, firstSecond, lastSecond);
    }

    private void checkClosed() {
      if (open) {
        throw damaged("it was cut short, and lacks its closing line");
      }
    }

    private void metric(JsonObject line) {
      String name = line.get("metric", String.class);
      kinds.put(name, line.choice("kind", Kind.values()));
      seriesByMetric.merge(name, line.get("series", Long.class).intValue(), Math::max);
      firstSecond = Math.min(firstSecond, line.second("first"));
      lastSecond = Math.max(lastSecond, line.second("last"));
      metrics.add(name);
      for (LostPeriod lost : LostPeriods.read(line, "incomplete")) {
        losses.add(load -> load.markIncomplete(name, lost.fromSecond(), lost.toSecond()));
      }
      for (LostPeriod lost : LostPeriods.read(line, "dropped")) {
        losses.add(load -> load.markDropped(name, lost.fromSecond(), lost.toSecond()));
      }
    }

    private void entry(JsonObject line) {
      String metric = line.get("metric", String.class);
      Kind kind = kinds.get(metric);
      if (kind == null) {
        throw damaged("no line before this entry gives its metric's kind");
      }
      if (line.has("rollup")) {
        JsonObject rollUp = line.get("rollup", JsonObject.class);
        Map<String, String> label =
            Map.of(rollUp.get("label", String.class), rollUp.get("value", String.class));
        restore(metric, kind, label, true, rollUp);
        return;
      }
      boolean total = line.has("total") && line.get("total", Boolean.class);
      restore(metric, kind, total ? Map.of() : labels(line), total, line);
      if (total) {
        // All series of this export get these labels, so its total is their roll-up.
        fixedLabels.forEach((key, value) -> restore(metric, kind, Map.of(key, value), true, line));
      }
      entries++;
    }

    private void restore(
        String metric, Kind kind, Map<String, String> labels, boolean total, JsonObject bucket) {
      batch.restore(
          new Entry(
              metric,
              kind,
              labels,
              total,
              bucket.choice("tier", Tier.values()),
              bucket.second("start"),
              bucket.get("fields", JsonObject.class).all(Number.class)));
    }

    private Map<String, String> labels(JsonObject line) {
      Map<String, String> labels = line.get("labels", JsonObject.class).all(String.class);
      if (labels.equals(OverflowPeriods.LABELS)) {
        // With more labels it would be a series like any other, and rows would pass for exact.
        return labels;
      }
      fixedLabels.forEach(
          (key, value) -> {
            String own = labels.put(key, value);
            if (own != null && !own.equals(value)) {
              throw new IllegalArgumentException(
                  "This export already has the label \""
                      + key
                      + "\", and setting it would merge its series. Set another key.");
            }
          });
      return labels;
    }
  }
}
