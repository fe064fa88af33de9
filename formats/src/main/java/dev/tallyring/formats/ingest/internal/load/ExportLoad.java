package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.internal.dump.DumpReader;
import java.io.IOException;
import java.util.List;

/** Hands Tallyring's own export to its reader, line by line, unless the store holds it. */
final class ExportLoad {
  private final Source source;
  private final ImportSettings settings;
  private final Destination destination;
  private final LineCounts counts = new LineCounts();

  ExportLoad(Source source, ImportSettings settings, Destination destination) {
    this.source = source;
    this.settings = settings;
    this.destination = destination;
    if (settings.name != null
        || settings.kind != null
        || settings.cumulative
        || !settings.extractions.isEmpty()
        || !settings.hints().fields().isEmpty()) {
      throw new BadOptionException(
          "An export names its own metrics, kinds and labels, so `name`, `kind`, `time`, `end`,"
              + " `value`, `label`, `where`, `extract` and `cumulative` do not apply. `set` adds a label.");
    }
  }

  LineCounts run(ImportProgress progress) throws IOException {
    HeldFiles files = destination.heldFiles();
    HeldPart held = new HeldPart(files, source, settings.again ? List.of() : files.metrics());
    source.input().lastPass();
    try (Chunker chunker = new Chunker(source, Framing.LINES, Chunker.CHUNK_BYTES)) {
      if (held.holdsExactly()) {
        counts.lines = Math.max(1, chunker.skipTo(HeldPart.ALL));
        counts.heldLines = counts.lines;
        return counts;
      }
      DumpReader.Reading restore =
          destination.exports().open(destination.batch(0), settings.fixedLabels);
      for (Chunk chunk = new Chunk(); chunker.next(chunk); ) {
        chunk.endLinesAtZeros();
        restore(chunk, restore);
        if (chunk.content() == Chunk.Content.TAIL) {
          chunker.keepTail(chunk.length());
        }
        progress.update(chunk.rawEnd(), -1, counts.lines);
      }
      DumpReader.Restored restored = restore.finish();
      destination.countRestored(restored);
      restored
          .seriesByMetric()
          .keySet()
          .forEach(metric -> files.add(metric, chunker.fingerprint(), null));
      return counts;
    } catch (IllegalArgumentException e) {
      throw new BadFile(counts.lines, Texts.literal(String.valueOf(e.getMessage())));
    }
  }

  private void restore(Chunk chunk, DumpReader.Reading restore) {
    if (chunk.content() == Chunk.Content.TOO_LONG) {
      throw new BadFile(counts.lines + 1, Chunker.TOO_LONG);
    }
    byte[] bytes = chunk.bytes();
    for (int at = 0, end; at < chunk.length(); at = end + 1) {
      end = Ascii.lineEnd(bytes, at);
      counts.lines++;
      int length = Ascii.trimEnd(bytes, at, end) - at;
      if (length > 0) {
        restore.line(bytes, at, length);
      }
    }
  }
}
