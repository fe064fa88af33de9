package dev.tallyring.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java examples of the manual's pages. */
class ManualTest extends StoreFixture {
  private static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
  private static final String PROGRAM =
      """
      import static dev.tallyring.query.Aggregate.*;
      import dev.tallyring.query.*;
      import dev.tallyring.store.*;
      import java.time.*;
      import java.util.*;
      import java.util.stream.*;

      public class Examples {
        public static void run(
            Store store, java.util.concurrent.Executor executor, java.io.PrintStream out) {
          %s
        }
      }
      """;

  @TempDir Path classes;

  @Test
  void queries() throws Exception {
    store.counter("game.events", "action", "kill").addAt(START.toEpochMilli() - 299_000, 7);
    store.counter("game.events", "action", "kill").add(200);
    store.counter("http.requests", "status", "503", "path", "/").add(4);
    store.gauge("price").record(1.5);
    store.gauge("http.seconds", "uri", "/").record(0.1);
    store.gauge("http.seconds", "uri", "/").record(0.9);
    store.gauge("heap.bytes", "pool", "eden").record(23);
    store.gauge("heap.bytes", "pool", "old").record(21);

    assertThat(run("queries.md").lines())
        .containsExactly(
            "503: 4",
            START + " closed at 1.5",
            "/ is slow in 0.5",
            "44.0 {eden=23.0, old=21.0}",
            START.minusSeconds(299) + ": 207 {kill=207}",
            "1");
  }

  @Test
  void limitsAndAlerts() throws Exception {
    store.counter("logins", "user", "ann").add(3);

    assertThat(run("limits-and-alerts.md").lines()).containsExactly("Try again in PT5.999S");
  }

  private String run(String page) throws Exception {
    String examples =
        EXAMPLE
            .matcher(Files.readString(Path.of("..", "docs", page)).replace("\r", ""))
            .results()
            .map(example -> example.group(1).replace("System.out", "out"))
            .collect(Collectors.joining());
    Path source = Files.writeString(classes.resolve("Examples.java"), PROGRAM.formatted(examples));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, StandardCharsets.UTF_8);
    String[] arguments = {
      "-proc:none", "-cp", System.getProperty("java.class.path"), source.toString()
    };
    int status = ToolProvider.findFirst("javac").orElseThrow().run(out, out, arguments);
    assertThat(status).as(printed.toString(StandardCharsets.UTF_8)).isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      loader
          .loadClass("Examples")
          .getMethod("run", Store.class, Executor.class, PrintStream.class)
          .invoke(null, store, ForkJoinPool.commonPool(), out);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }
}
