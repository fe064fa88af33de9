package dev.tallyring.formats.ingest.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.input.Fingerprint;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Snapshot;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Which texts each metric holds. They are a note of the metric, so they are committed with its data
 * and go with it. Any thread may call it.
 */
final class HeldFiles {
  /** The oldest are forgotten beyond this. */
  static final int MAX_FILES = 50_000;

  /** Only so many of the newest keep their checkpoints, which are most of a fingerprint. */
  private static final int DETAILED_FILES = 8;

  private final Snapshot before;
  private final String key;
  private final Map<String, Set<Fingerprint>> texts = new HashMap<>();
  private final Set<String> changed = new TreeSet<>();

  /**
   * The same text from another host, of another day, or with other lines picked from it is other
   * data, so each has its own note.
   */
  HeldFiles(Snapshot before, ImportSettings settings) {
    this.before = before;
    this.key =
        "files:"
            + SeriesSpelling.encode(settings.fixedLabels)
            + (settings.date == null ? "" : "@" + settings.date)
            + (settings.selection().isEmpty() ? "" : "?" + digest(settings.selection()));
  }

  /** Patterns may be long, and a key should not be. */
  private static String digest(List<String> parts) {
    return UUID.nameUUIDFromBytes(String.join("\0", parts).getBytes(UTF_8)).toString();
  }

  /** The metrics that a file which names its own may be held by. */
  synchronized Set<String> metrics() {
    Set<String> metrics = new HashSet<>(changed);
    before.metrics().forEach(metric -> metrics.add(metric.name()));
    return metrics;
  }

  /** The texts that a metric holds, oldest first. */
  synchronized List<Fingerprint> of(String metric) {
    return List.copyOf(load(metric));
  }

  /** Adds a text, in place of the one that it has grown from, if any. */
  synchronized void add(String metric, Fingerprint text, @Nullable Fingerprint grownFrom) {
    Set<Fingerprint> held = load(metric);
    held.remove(grownFrom);
    held.add(text);
    changed.add(metric);
  }

  synchronized void save(BulkLoad load) {
    for (String metric : changed) {
      List<Fingerprint> held = of(metric);
      ByteArrayOutputStream note = new ByteArrayOutputStream();
      for (int i = Math.max(0, held.size() - MAX_FILES); i < held.size(); i++) {
        note.writeBytes(held.get(i).write(i >= held.size() - DETAILED_FILES));
      }
      load.putNote(metric, key, note.toByteArray());
    }
  }

  private Set<Fingerprint> load(String metric) {
    Set<Fingerprint> held = texts.get(metric);
    if (held == null) {
      held = new LinkedHashSet<>();
      ByteBuffer note = ByteBuffer.wrap(before.note(metric, key).orElse(new byte[0]));
      while (note.hasRemaining()) {
        held.add(Fingerprint.read(note));
      }
      texts.put(metric, held);
    }
    return held;
  }
}
