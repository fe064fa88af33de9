package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.load.Sharing;
import dev.tallyring.store.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Imports texts into a {@link Recorder}, as the metric {@code m} unless they name their own. */
final class Trial {
  /** 2024-03-01T00:00:00Z. */
  static final long MARCH_MILLIS = 1_709_251_200_000L;

  static final Instant NOW = Instant.parse("2025-06-01T12:00:00Z");

  static final Executor HELPERS = ForkJoinPool.commonPool();

  /** The general way: one thread, one chunk, a record at a time. */
  static final Sharing PLAINLY = new Sharing(Trial.HELPERS, 1, 1 << 18, false);

  private static final Pattern WORD = Pattern.compile("'(.*?)'(?= --|$)|(\\S+)");

  final Recorder store = new Recorder();
  Sharing sharing = new Sharing(Trial.HELPERS, 1, 1 << 18, true);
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
    Importer importer = importer(flags);
    for (int i = 0; i < files.length; i++) {
      if (piped) {
        importer.stream(new ByteArrayInputStream(files[i]), "stdin");
      } else {
        // Overwriting a file makes some file systems wait for the disk.
        Files.deleteIfExists(folder.resolve("m." + i));
        importer.file(Files.write(folder.resolve("m." + i), files[i]));
      }
    }
    importer.share(sharing);
    return importer.into(store.asStore()).files().get(files.length - 1);
  }

  /** A message with its options as the examples spell them. */
  static String spelled(ImportMessage message) {
    return message.spell(
        (option, argument) ->
            ("--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-') + " " + argument)
                .strip());
  }

  private static String describe(FileReport report) {
    return String.format(
        Locale.ROOT,
        "%s; lines=%d, held=%s, heldLines=%d, badLines=%d, missingValues=%d, shortSpans=%d, filtered=%d, %s",
        report.detected(),
        report.lines(),
        report.held(),
        report.heldLines(),
        report.badLines(),
        report.missingValues(),
        report.shortSpans(),
        report.filteredLines(),
        Stream.of(report.badExamples(), report.notes(), report.warnings())
            .flatMap(List::stream)
            .map(Trial::spelled)
            .toList());
  }

  /** All that a user would learn from an import: the writes and the report, or the error. */
  String outcome(String flags, byte[] text) throws IOException {
    try {
      FileReport report = read(flags, text);
      return String.join("\n", store.writes()) + "\n" + describe(report);
    } catch (ImportException e) {
      return "error: " + spelled(e.explanation());
    }
  }

  static Importer importer(String flags) {
    Importer options = Importer.of();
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
        case "--label" -> {
          String[] parts = words.next().split("=", 2);
          options.label(parts[0], parts[parts.length - 1]);
        }
        case "--where" -> options.where(words.next());
        case "--extract" -> options.extract(words.next());
        case "--log-format" -> options.logFormat(words.next());
        case "--duration" -> options.duration(words.next());
        case "--unit" ->
            options.unit(
                Map.of(
                        "ns",
                        TimeUnit.NANOSECONDS,
                        "us",
                        TimeUnit.MICROSECONDS,
                        "ms",
                        TimeUnit.MILLISECONDS,
                        "s",
                        TimeUnit.SECONDS)
                    .get(words.next()));
        case "--set" -> {
          String[] parts = words.next().split("=", 2);
          options.set(parts[0], parts[1]);
        }
        case "--zone" -> options.zone(ZoneId.of(words.next()));
        case "--date" -> options.date(LocalDate.parse(words.next()));
        case "--time-format" -> options.timeFormat(words.next());
        case "--input-format" -> options.inputFormat(InputFormat.named(words.next()));
        case "--missing" -> options.missing(words.next());
        case "--decimal" -> options.decimal(words.next().equals("comma") ? ',' : '.');
        case "--delimiter" ->
            options.delimiter(words.next().replace("tab", "\t").replace("space", " ").charAt(0));
        case "--encoding" -> options.encoding(Charset.forName(words.next()));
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
