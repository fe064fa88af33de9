package dev.tallyring.formats.forward;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a token or a password comes from. It never shows the secret itself. Immutable. */
public final class Secret {
  private final String origin;
  private final Supplier<@Nullable String> source;

  private Secret(String origin, Supplier<@Nullable String> source) {
    this.origin = origin;
    this.source = source;
  }

  /** A file's text, less the space around it. It is read for each request, so it can be rotated. */
  public static Secret file(Path file) {
    return new Secret("the file " + file, () -> read(file));
  }

  /** The value of an environment variable. */
  public static Secret environment(String name) {
    return new Secret("the environment variable " + name, () -> System.getenv(name));
  }

  /** A secret that the host has read itself. */
  public static Secret of(String text) {
    Objects.requireNonNull(text);
    return new Secret("the host's settings", () -> text);
  }

  /** Says where it comes from. */
  @Override
  public String toString() {
    return "a secret from " + origin;
  }

  String reveal() {
    String text = source.get();
    if (text == null || text.isBlank()) {
      throw new UncheckedIOException("There is no secret in " + origin + ".", new IOException());
    }
    return text;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      String why = e instanceof NoSuchFileException ? "it does not exist" : e.toString();
      throw new UncheckedIOException("Cannot read a secret from " + file + ": " + why + ".", e);
    }
  }
}
