package dev.tallyring.cli.command;

import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.formats.internal.output.Output;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

/** The file of {@code -o}. It is replaced only by a whole new one, gzipped if its name says so. */
final class OutputFile {
  private static final int GZIP_BUFFER_BYTES = 1 << 16;

  private OutputFile() {}

  /** What follows the last dot of the name, in lower case; {@code csv} for {@code a.csv.gz}. */
  static String extension(Path file) {
    String name = lowerCaseName(file).replaceFirst("\\.gz$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  private static String lowerCaseName(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }

  static void write(Path file, Consumer<Output> content) {
    boolean gzip = lowerCaseName(file).endsWith(".gz");
    try {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
          && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        writeInPlace(file, gzip, content); // A link, a device or a pipe must not be renamed over.
        return;
      }
      Path partial = Path.of(file + "." + ProcessHandle.current().pid() + ".partial");
      try {
        writeInPlace(partial, gzip, content);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new CommandException(
          "Cannot write " + file + ": " + Failures.reason(e) + ". Give -o another path.");
    }
  }

  private static void writeInPlace(Path file, boolean gzip, Consumer<Output> content)
      throws IOException {
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream stream = gzip ? new GZIPOutputStream(plain, GZIP_BUFFER_BYTES) : plain) {
      Output out = new Output(stream);
      content.accept(out);
      out.flush();
    }
  }
}
