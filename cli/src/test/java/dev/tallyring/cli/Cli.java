package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.cli.terminal.Terminal;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs commands in this process. A word that starts with {@code ~/} is a path in its folder. */
final class Cli {
  /** 2024-03-01T00:00:00Z, where the tests' data starts. */
  static final long MARCH = 1_709_251_200;

  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  record Result(int status, String out, String err) {}

  record Screen(boolean showsProgress, boolean showsColor, int columns) implements Terminal {
    /** As wide as in a pipe, unless a test has chosen a width. */
    @Override
    public int tableColumns() {
      return columns == 80 ? Format.UNSEEN_LINE_WIDTH : columns;
    }
  }

  InstantSource clock = InstantSource.fixed(Instant.parse("2025-06-01T12:00:00Z"));
  Terminal terminal = new Screen(false, false, 80);
  String stdin = "";
  private final Path folder;

  Cli(Path folder) {
    this.folder = folder;
  }

  /** Splits at spaces, except inside single quotes. */
  static List<String> words(String command) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(command); word.find(); ) {
      words.add(word.group(1) != null ? word.group(1) : word.group(2));
    }
    return words;
  }

  Result run(String command) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Result result = run(command, out);
    return new Result(result.status, shorten(out), result.err);
  }

  Result run(String command, OutputStream out) {
    List<String> words = words(command);
    words.replaceAll(word -> word.startsWith("~/") ? path(word.substring(2)).toString() : word);
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    ByteArrayInputStream in = new ByteArrayInputStream(stdin.getBytes(UTF_8));
    int status = Main.run(new Shell(in, new Output(out), new Output(err), clock, terminal), words);
    return new Result(status, "", shorten(err));
  }

  /** The output of a command that must succeed. */
  String ok(String command) {
    Result result = run(command);
    assertThat(result.status).as("%s: %s", command, result.err).isZero();
    return result.out;
  }

  /** The rows of a command's CSV, without the header. No cell may need quotes. */
  List<String[]> rows(String command) {
    return ok(command + " --format csv").lines().skip(1).map(row -> row.split(",", -1)).toList();
  }

  /** The error of a command that must fail with this status, and print no result. */
  String fails(int status, String command) {
    Result result = run(command);
    assertThat(result.status).as("%s: %s", command, result.err).isEqualTo(status);
    assertThat(result.out).isEmpty();
    assertThat(result.err).doesNotContain("Exception", "fault of its own");
    return result.err;
  }

  Path path(String name) {
    return folder.resolve(name);
  }

  void write(String name, CharSequence text) {
    try {
      Files.writeString(path(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String read(String name) {
    try {
      return Files.readString(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String shorten(ByteArrayOutputStream text) {
    return text.toString(UTF_8).replace(folder.toString(), "~");
  }
}
