package dev.tallyring.formats.ingest.internal.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the last reading of a followed file ended, so that the next need not checksum it all again.
 * The file is taken to be the same if it opens alike and has the same bytes before that place.
 * Without a bookmark, or with one that does not fit, a reading is only slower. For one thread.
 */
public final class Bookmark {
  private static final int COMPARED_BYTES = 1024;

  private Fingerprint.@Nullable Builder read;
  private byte[] lastBytes = new byte[0];
  private long lines;

  /** The text that was read, if a source starts with it. */
  public @Nullable Fingerprint startOf(Source source) throws IOException {
    Fingerprint text = read == null ? null : read.build(0);
    return text != null
            && source.rawStart() >= 0
            && text.opensLike(source)
            && Arrays.equals(lastBytes, bytesBefore(source, text.length()))
        ? text
        : null;
  }

  /** Hands the checksums over, to be carried on. */
  Fingerprint.Builder take() {
    Fingerprint.Builder taken = Objects.requireNonNull(read);
    read = null;
    return taken;
  }

  long lines() {
    return lines;
  }

  void set(Source source, Fingerprint.Builder text, long lineCount) throws IOException {
    if (source.rawStart() >= 0) {
      lastBytes = bytesBefore(source, text.length());
      lines = lineCount;
      read = text;
    }
  }

  private static byte[] bytesBefore(Source source, long end) throws IOException {
    int count = (int) Math.min(end, COMPARED_BYTES);
    try (InputStream text = source.open()) {
      text.skipNBytes(end - count);
      return text.readNBytes(count);
    } catch (EOFException e) {
      return new byte[0];
    }
  }
}
