package dev.tallyring.formats.ingest.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns running totals into increases, once all files have been read, since any of them may have
 * the reading that comes between two others. Each series' first and last reading are kept as a note
 * of its metric, so a later import carries on from them.
 */
final class RunningTotals implements Closeable {
  private static final String NOTE = "totals";

  private final Snapshot before;
  private final boolean again;
  private final ReadingSorter sorter = new ReadingSorter();
  private final Map<SeriesSpelling, Integer> ids = new LinkedHashMap<>();
  private long coveredReadings;
  private boolean fractions;

  /** With {@code again}, earlier imports neither give a baseline nor cover any reading. */
  RunningTotals(Snapshot before, boolean again) {
    this.before = before;
    this.again = again;
  }

  synchronized int idOf(SeriesSpelling name) {
    return ids.computeIfAbsent(name, unused -> ids.size());
  }

  ReadingSorter.Buffer buffer(int worker) {
    return sorter.buffer(worker);
  }

  /** Stores the increases, and returns what the user should know. */
  synchronized List<String> store(BulkLoad load, BulkLoad.Batch batch) throws IOException {
    if (ids.isEmpty()) {
      return List.of();
    }
    Map<String, Map<String, Odometer.Range>> known = new HashMap<>();
    List<Odometer> odometers = new ArrayList<>();
    for (SeriesSpelling name : ids.keySet()) {
      Odometer.Range range = known.computeIfAbsent(name.metric(), this::read).get(name.labels());
      BulkLoad.Series series = batch.series(name.metric(), Kind.COUNTER, name.decodedLabels());
      odometers.add(new Odometer(series, again ? null : range));
    }
    sorter.drain(
        (millis, series, whole, fraction) -> {
          fractions |= fraction != 0;
          coveredReadings += odometers.get(series).read(millis, whole, fraction) ? 0 : 1;
        });
    ids.forEach(
        (name, id) -> {
          Odometer.Range range = odometers.get(id).finish();
          if (range != null) {
            known
                .computeIfAbsent(name.metric(), this::read)
                .merge(name.labels(), range, Odometer.Range::with);
          }
        });
    known.forEach((metric, ranges) -> load.putNote(metric, NOTE, write(ranges)));
    return notes(odometers);
  }

  private List<String> notes(List<Odometer> odometers) {
    long restarts = odometers.stream().mapToLong(Odometer::restarts).sum();
    long baselines = odometers.stream().filter(Odometer::tookBaseline).count();
    List<String> notes = new ArrayList<>();
    if (baselines > 0) {
      notes.add("Running totals are stored as increases; the first of a series is its baseline.");
    }
    if (restarts > 0) {
      notes.add(
          Texts.count(restarts, "drop") + " in a running total, taken as a restart from zero.");
    }
    if (coveredReadings > 0) {
      notes.add(
          Texts.count(coveredReadings, "running total")
              + " from a time whose increase was already stored, left out.");
    }
    if (fractions) {
      notes.add(
          "Counts are whole, so the fraction of a running total counts once it adds up to 1.");
    }
    return notes;
  }

  private Map<String, Odometer.Range> read(String metric) {
    Map<String, Odometer.Range> ranges = new TreeMap<>();
    ByteBuffer note = ByteBuffer.wrap(before.note(metric, NOTE).orElse(new byte[0]));
    while (note.hasRemaining()) {
      byte[] labels = new byte[note.getInt()];
      note.get(labels);
      ranges.put(new String(labels, UTF_8), new Odometer.Range(reading(note), reading(note)));
    }
    return ranges;
  }

  private static Odometer.Reading reading(ByteBuffer note) {
    return new Odometer.Reading(note.getLong(), note.getLong(), note.getDouble());
  }

  /** For each series: the length of its labels (4 bytes), those, and two readings (24 each). */
  private static byte[] write(Map<String, Odometer.Range> ranges) {
    ByteArrayOutputStream note = new ByteArrayOutputStream();
    ranges.forEach(
        (labels, range) -> {
          byte[] text = labels.getBytes(UTF_8);
          ByteBuffer entry = ByteBuffer.allocate(52 + text.length).putInt(text.length).put(text);
          for (Odometer.Reading reading : List.of(range.first(), range.last())) {
            entry.putLong(reading.millis()).putLong(reading.whole()).putDouble(reading.fraction());
          }
          note.writeBytes(entry.array());
        });
    return note.toByteArray();
  }

  @Override
  public void close() throws IOException {
    sorter.close();
  }
}
