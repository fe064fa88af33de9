package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Turns I/O errors into sentences. */
public final class IoFailures {
  private IoFailures() {}

  /** "Cannot {@code verb} {@code path}", and why. */
  public static StoreException of(String verb, String path, IOException cause) {
    return new StoreException("Cannot " + verb + " " + path + ": " + reason(cause) + ".", cause);
  }

  /** Closes something whose data is already synced, or no longer wanted. */
  public static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException e) {
      // Nothing depends on it, and the descriptor is gone either way.
    }
  }

  private static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied for " + cause.getMessage();
    }
    if (cause instanceof NoSuchFileException) {
      return cause.getMessage() + " does not exist";
    }
    if (cause instanceof NotDirectoryException || cause instanceof FileAlreadyExistsException) {
      return cause.getMessage() + " is not a directory";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
