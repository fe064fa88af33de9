package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.ImportReport.FileReport;
import dev.tallyring.formats.ingest.load.FileImport;
import dev.tallyring.store.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/** Imports texts into a {@link Recorder}, as the metric {@code m} unless they name their own. */
final class Trial {
  /** 2024-03-01T00:00:00Z. */
  static final long MARCH_MILLIS = 1_709_251_200_000L;

  static final Instant NOW = Instant.parse("2025-06-01T12:00:00Z");

  /** The general way: one thread, one chunk, a record at a time. */
  static final FileImport.Sharing PLAINLY = new FileImport.Sharing(1, 1 << 18, false);

  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  final Recorder store = new Recorder();
  FileImport.Sharing sharing = new FileImport.Sharing(1, 1 << 18, true);
  boolean piped;
  private final Path folder;

  Trial(Path folder) {
    this.folder = folder;
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  FileReport read(String flags, String text) throws IOException {
    return read(flags, text.getBytes(UTF_8));
  }

  /** Imports some files at once, and returns the report of the last. */
  FileReport read(String flags, byte[]... files) throws IOException {
    List<String> inputs = new ArrayList<>();
    for (byte[] file : files) {
      inputs.add(piped ? "-" : Files.write(folder.resolve("m." + inputs.size()), file).toString());
    }
    ImportOptions options = options(flags);
    ExportReader noExports =
        (batch, labels) -> {
          throw new IllegalArgumentException("This trial restores nothing.");
        };
    try {
      ImportReport report =
          new Importer(options, inputs, new ByteArrayInputStream(files[0]), noExports, sharing)
              .read(store, store, InstantSource.fixed(NOW), (done, total, lines) -> {});
      store.commit();
      return report.files().get(files.length - 1);
    } finally {
      store.close();
    }
  }

  /** All that a user would learn from an import: the writes and the report, or the error. */
  String outcome(String flags, byte[] text) throws IOException {
    try {
      FileReport report = read(flags, text);
      return String.join("\n", store.writes()) + "\n" + report;
    } catch (BadDataException | BadOptionException e) {
      return "error: " + e.getMessage();
    }
  }

  private static ImportOptions options(String flags) {
    ImportOptions options = new ImportOptions();
    Iterator<String> words =
        WORD.matcher(flags)
            .results()
            .map(word -> word.group(word.group(1) != null ? 1 : 2))
            .iterator();
    while (words.hasNext()) {
      String flag = words.next();
      switch (flag) {
        case "--name" -> options.name(words.next());
        case "--kind" -> options.kind(Kind.valueOf(words.next().toUpperCase(Locale.ROOT)));
        case "--time" -> options.time(words.next());
        case "--end" -> options.end(words.next());
        case "--value" -> options.value(words.next());
        case "--label" -> options.label(words.next());
        case "--set" -> options.set(words.next());
        case "--zone" -> options.zone(ZoneId.of(words.next()));
        case "--date" -> options.date(LocalDate.parse(words.next()));
        case "--time-format" -> options.timeFormat(words.next());
        case "--input-format" -> options.inputFormat(words.next());
        case "--missing" -> options.missing(words.next());
        case "--decimal" -> options.decimal(words.next());
        case "--delimiter" -> options.delimiter(words.next());
        case "--encoding" -> options.encoding(words.next());
        case "--header" -> options.header(true);
        case "--no-header" -> options.header(false);
        case "--cumulative" -> options.cumulative();
        case "--skip-bad" -> options.skipBad();
        case "--again" -> options.again();
        default -> throw new AssertionError(flag);
      }
    }
    return options;
  }
}
