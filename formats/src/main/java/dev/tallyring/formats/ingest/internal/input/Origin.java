package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.BadDataException;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Where an input comes from.
 *
 * @param name the path as given, or the stream's name
 * @param metric the metric that its data goes to, unless the user or the file names one
 * @param sizeBytes its size on disk, or -1 for a stream
 */
public record Origin(String name, String metric, long sizeBytes, Origin.Opener opener) {
  /** Opens the input. */
  @FunctionalInterface
  public interface Opener {
    Input open() throws IOException;
  }

  /** A stream, which is left open. */
  public static Origin of(InputStream stream, String name) {
    return new Origin(name, name, -1, () -> Input.of(stream));
  }

  /** A file or a named pipe. Throws {@link BadDataException} if it cannot be read. */
  public static Origin of(Path path) {
    String name = path.toString();
    if (!Files.exists(path)) {
      throw fault(name, new BadFile("There is no such file. Check the path."));
    } else if (Files.isDirectory(path)) {
      throw fault(name, new BadFile("This is a directory. Name the files in it, as in DIR/*.log."));
    } else if (!Files.isReadable(path)) {
      throw fault(name, new BadFile("You may not read this file. Check its permissions."));
    }
    try {
      long size = Files.isRegularFile(path) ? Files.size(path) : -1;
      return new Origin(name, metricOf(path), size, () -> Input.of(path));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** A file's name up to its first dot. */
  public static String metricOf(Path path) {
    String file = String.valueOf(path.getFileName());
    int dot = file.indexOf('.', 1);
    return dot < 0 ? file : file.substring(0, dot);
  }

  /** What is done with an input. */
  @FunctionalInterface
  public interface Reading<T> {
    T of(Source source) throws IOException;
  }

  /** Opens the input as text, and turns any fault of it into a {@link BadDataException}. */
  public <T> T read(@Nullable Charset encoding, Reading<T> reading) {
    try (Input input = opener.open()) {
      return reading.of(new Source(input, encoding));
    } catch (BadFile e) {
      throw fault(name, e);
    } catch (UncheckedIOException e) {
      throw unreadable(name, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** The error for a fault of the input with some name. */
  public static BadDataException fault(String name, BadFile fault) {
    String line = fault.line() > 0 ? ":" + fault.line() : "";
    BadDataException error =
        new BadDataException(Texts.literal(name) + line + ": " + fault.getMessage());
    error.initCause(fault);
    return error;
  }

  /** The error for a failure to read the input with some name. */
  public static BadDataException unreadable(String name, IOException cause) {
    String reason =
        cause.getMessage() == null ? "it ends early" : Texts.literal(cause.getMessage());
    BadDataException error =
        new BadDataException(
            Texts.literal(name)
                + ": "
                + (cause instanceof ZipException || cause instanceof EOFException
                    ? "The gzip data is damaged or cut short ("
                        + reason
                        + "). Fetch the file again."
                    : "Reading it failed ("
                        + reason
                        + "). Check the file, and the temporary directory's room."));
    error.initCause(cause);
    return error;
  }
}
