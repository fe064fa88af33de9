package dev.tallyring.formats.ingest.load;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.ExportReader;
import dev.tallyring.formats.ingest.Progress;
import dev.tallyring.formats.ingest.input.Chunk;
import dev.tallyring.formats.ingest.input.Chunker;
import dev.tallyring.formats.ingest.input.Framing;
import dev.tallyring.formats.ingest.input.Source;
import dev.tallyring.formats.ingest.plan.Settings;
import dev.tallyring.formats.ingest.text.BadFile;
import dev.tallyring.formats.ingest.text.Bytes;
import dev.tallyring.formats.ingest.text.Text;
import java.io.IOException;
import java.util.List;

/** Hands Tallyring's own export to its reader, line by line, unless the store holds it. */
final class ExportLoad {
  private final Source source;
  private final Settings settings;
  private final Destination destination;
  private final Counts counts = new Counts();

  ExportLoad(Source source, Settings settings, Destination destination) {
    this.source = source;
    this.settings = settings;
    this.destination = destination;
    if (settings.name() != null
        || settings.kind() != null
        || settings.cumulative()
        || !settings.hints().fields().isEmpty()) {
      throw new BadOptionException(
          "An export names its own metrics, kinds and labels, so --name, --kind, --time, --end,"
              + " --value, --label and --cumulative do not apply. --set adds a label.");
    }
  }

  Counts run(ExportReader exports, Progress progress) throws IOException {
    HeldFiles files = destination.heldFiles();
    HeldPart held = new HeldPart(files, source, settings.again() ? List.of() : files.metrics());
    source.input().lastPass();
    try (Chunker chunker = new Chunker(source, Framing.LINES, Chunker.CHUNK_BYTES)) {
      if (held.holdsExactly()) {
        counts.lines = Math.max(1, chunker.skipTo(HeldPart.ALL));
        counts.heldLines = counts.lines;
        return counts;
      }
      ExportReader.Restore restore = exports.open(destination.batch(0), settings.fixedLabels());
      for (Chunk chunk = new Chunk(); chunker.next(chunk); ) {
        restore(chunk, restore);
        if (chunk.content() == Chunk.Content.TAIL) {
          chunker.keepTail(chunk);
        }
        progress.update(chunk.rawEnd(), -1, counts.lines);
      }
      ExportReader.Restored restored = restore.finish();
      destination.countRestored(restored);
      restored
          .seriesByMetric()
          .keySet()
          .forEach(metric -> files.add(metric, chunker.fingerprint(), null));
      return counts;
    } catch (IllegalArgumentException e) {
      throw new BadFile(counts.lines, Text.printable(String.valueOf(e.getMessage())));
    }
  }

  private void restore(Chunk chunk, ExportReader.Restore restore) {
    if (chunk.content() == Chunk.Content.TOO_LONG) {
      throw new BadFile(counts.lines + 1, Chunker.TOO_LONG);
    }
    byte[] bytes = chunk.bytes();
    for (int at = 0, end; at < chunk.length(); at = end + 1) {
      end = Bytes.lineEnd(bytes, at);
      counts.lines++;
      int length = Bytes.trimEnd(bytes, at, end) - at;
      if (length > 0) {
        restore.line(bytes, at, length);
      }
    }
  }
}
