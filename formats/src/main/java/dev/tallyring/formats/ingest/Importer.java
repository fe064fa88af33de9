package dev.tallyring.formats.ingest;

import dev.tallyring.formats.ingest.ImportReport.FileReport;
import dev.tallyring.formats.ingest.input.Input;
import dev.tallyring.formats.ingest.input.Source;
import dev.tallyring.formats.ingest.load.Destination;
import dev.tallyring.formats.ingest.load.FileImport;
import dev.tallyring.formats.ingest.plan.Settings;
import dev.tallyring.formats.ingest.text.BadFile;
import dev.tallyring.formats.ingest.text.Text;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Snapshot;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipException;

/**
 * Reads files into a bulk load, on all cores. The caller opens the store, and commits if {@link
 * #read} returns. For one thread and one call of {@code read}.
 */
public final class Importer {
  private static final String STANDARD_INPUT = "-";

  private final Settings settings;
  private final List<String> inputs;
  private final InputStream stdin;
  private final ExportReader exports;
  private final FileImport.Sharing sharing;

  /** The size of each input on disk, or -1 for a stream. */
  private final long[] sizes;

  /**
   * Checks the options and that the inputs can be read, so make it before creating a store.
   *
   * @param inputs paths, or {@code -} for {@code stdin}
   * @param stdin read to its end if an input names it, and not closed
   * @throws BadOptionException if the options contradict each other
   * @throws BadDataException if an input is missing or not readable
   */
  public Importer(
      ImportOptions options, List<String> inputs, InputStream stdin, ExportReader exports) {
    this(options, inputs, stdin, exports, FileImport.Sharing.usual());
  }

  Importer(
      ImportOptions options,
      List<String> inputs,
      InputStream stdin,
      ExportReader exports,
      FileImport.Sharing sharing) {
    this.settings = options.settings();
    this.inputs = List.copyOf(inputs);
    this.stdin = stdin;
    this.exports = exports;
    this.sharing = sharing;
    if (inputs.isEmpty()) {
      throw new BadOptionException("Name a file to import, or - for standard input.");
    }
    if (Collections.frequency(inputs, STANDARD_INPUT) > 1) {
      throw new BadOptionException("Standard input can be read only once. Give - once.");
    }
    this.sizes = new long[inputs.size()];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = sizeOf(inputs.get(i));
    }
  }

  /**
   * Reads all inputs. If it throws, the load must be closed without a commit.
   *
   * @param before the store before this load, which knows the files that it holds
   * @param clock the store's clock
   * @throws BadDataException at the first bad line, or for a file that makes no sense
   * @throws BadOptionException if an option does not apply to a file's format
   * @throws dev.tallyring.store.StoreException if the store fails, or has too many series
   */
  public ImportReport read(BulkLoad load, Snapshot before, InstantSource clock, Progress progress) {
    long totalBytes = 0;
    for (long size : sizes) {
      totalBytes = size < 0 || totalBytes < 0 ? -1 : totalBytes + size;
    }
    List<FileReport> reports = new ArrayList<>();
    String name = "";
    try (Destination destination = new Destination(load, before, settings, clock.millis())) {
      long bytes = 0;
      long lines = 0;
      for (int i = 0; i < sizes.length; i++) {
        name = nameOf(inputs.get(i));
        FileReport report =
            read(inputs.get(i), destination, after(bytes, totalBytes, lines, progress));
        reports.add(report);
        bytes += Math.max(0, sizes[i]);
        lines += report.lines();
      }
      return finish(destination, reports);
    } catch (BadFile e) {
      String problem = String.valueOf(e.getMessage());
      throw e.line() > 0
          ? new BadDataException(name, e.line(), problem)
          : new BadDataException(name, problem);
    } catch (UncheckedIOException e) {
      throw unreadable(name, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private FileReport read(String path, Destination destination, Progress progress)
      throws IOException {
    try (Input input = path.equals(STANDARD_INPUT) ? Input.of(stdin) : Input.of(Path.of(path))) {
      Source source = new Source(input, settings.encoding());
      return new FileImport(nameOf(path), source, settings, destination)
          .run(metricOf(path), exports, sharing, progress);
    }
  }

  private static ImportReport finish(Destination destination, List<FileReport> reports)
      throws IOException {
    try {
      return destination.finish(reports);
    } catch (IllegalArgumentException e) {
      // The increases of running totals may add up to more than a metric can hold.
      throw new BadFile(Text.printable(String.valueOf(e.getMessage())));
    }
  }

  /** Tells the progress of one input as that of all. */
  private static Progress after(long bytesBefore, long totalBytes, long linesBefore, Progress all) {
    return (bytes, total, lines) ->
        all.update(bytesBefore + bytes, totalBytes, linesBefore + lines);
  }

  private String metricOf(String path) {
    if (settings.name() != null) {
      return settings.name();
    }
    String file =
        path.equals(STANDARD_INPUT) ? "stdin" : String.valueOf(Path.of(path).getFileName());
    int dot = file.indexOf('.', 1);
    return dot < 0 ? file : file.substring(0, dot);
  }

  private static String nameOf(String path) {
    return path.equals(STANDARD_INPUT) ? "stdin" : Text.printable(path);
  }

  private static long sizeOf(String input) {
    if (input.equals(STANDARD_INPUT)) {
      return -1;
    }
    String name = nameOf(input);
    try {
      Path path = Path.of(input);
      if (!Files.exists(path)) {
        throw new BadDataException(name, "There is no such file. Check the path.");
      } else if (Files.isDirectory(path)) {
        throw new BadDataException(
            name, "This is a directory. Name the files in it, as in DIR/*.log.");
      } else if (!Files.isReadable(path)) {
        throw new BadDataException(name, "You may not read this file. Check its permissions.");
      }
      return Files.isRegularFile(path) ? Files.size(path) : -1;
    } catch (InvalidPathException e) {
      throw new BadDataException(name, "This is no path that this system can open.");
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static BadDataException unreadable(String name, IOException cause) {
    String reason =
        cause.getMessage() == null ? "it ends early" : Text.printable(cause.getMessage());
    return new BadDataException(
        name,
        cause instanceof ZipException || cause instanceof EOFException
            ? "The gzip data is damaged or cut short (" + reason + "). Fetch the file again."
            : "Reading it failed ("
                + reason
                + "). Check the file, and the temporary directory's room.");
  }
}
