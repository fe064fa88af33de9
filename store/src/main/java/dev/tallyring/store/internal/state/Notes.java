package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileSink;
import dev.tallyring.store.internal.io.FileType;
import java.io.IOException;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** What loads noted about metrics, by the metric's name and a key. Not thread-safe. */
public final class Notes {
  private final SortedMap<String, SortedMap<String, byte[]>> byMetric = new TreeMap<>();

  public boolean isEmpty() {
    return byMetric.isEmpty();
  }

  public Optional<byte[]> get(String metric, String key) {
    return Optional.ofNullable(byMetric.get(metric))
        .map(notes -> notes.get(key))
        .map(byte[]::clone);
  }

  public void put(String metric, String key, byte[] value) {
    byMetric.computeIfAbsent(metric, unused -> new TreeMap<>()).put(key, value);
  }

  public void putAll(Notes other) {
    other.byMetric.forEach(
        (metric, notes) -> notes.forEach((key, value) -> put(metric, key, value)));
  }

  public void remove(String metric) {
    byMetric.remove(metric);
  }

  static Notes read(ByteSource file, long length) {
    FileType.NOTES.checkHeader(file);
    ByteReader in = new ByteReader().loadChecked(file, 0, length);
    in.skip(FileType.HEADER_BYTES);
    Notes notes = new Notes();
    while (in.hasMore()) {
      notes.put(in.getText(), in.getText(), in.getBlob());
    }
    return notes;
  }

  /** Writes a new file, and syncs its content. */
  public FileRef write(Disk disk, long number) throws IOException {
    ByteWriter out = FileType.NOTES.header();
    byMetric.forEach(
        (metric, notes) ->
            notes.forEach((key, value) -> out.putText(metric).putText(key).putBlob(value)));
    try (FileSink file = new FileSink(disk.create(FileType.NOTES.name(number)), 0)) {
      file.append(out.putChecksum(0));
      file.sync();
      return new FileRef(number, file.size());
    }
  }
}
