package dev.tallyring.formats.internal.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;

/** A file that is replaced only by a whole new one, gzipped if its name says so. */
public final class OutputFile {
  private static final int GZIP_BUFFER_BYTES = 1 << 16;

  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFile() {}

  /** What follows the last dot of the name, in lower case; {@code csv} for {@code a.csv.gz}. */
  public static String extension(Path file) {
    String name = lowerCaseName(file).replaceFirst("\\.gz$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  public static void write(Path file, Content content) throws IOException {
    boolean gzip = lowerCaseName(file).endsWith(".gz");
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
        && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      writeInPlace(file, gzip, content); // A link, a device or a pipe must not be renamed over.
      return;
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path partial = file.resolveSibling(file.getFileName() + "." + unique + ".partial");
    try {
      writeInPlace(partial, gzip, content);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static String lowerCaseName(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }

  private static void writeInPlace(Path file, boolean gzip, Content content) throws IOException {
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream stream = gzip ? new GZIPOutputStream(plain, GZIP_BUFFER_BYTES) : plain) {
      content.writeTo(stream);
    }
  }
}
