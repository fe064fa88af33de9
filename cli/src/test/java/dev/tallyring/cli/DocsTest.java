package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the examples in the docs. In a {@code console} block, a command prints the lines under it,
 * if there are any. A {@code java} block prints the {@code text} block after it, if there is one.
 */
class DocsTest {
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (.*)\n((?:(?!\\$ |```).*\n)*)");
  private static final Pattern JAVA =
      Pattern.compile("(?s)```java\n(.*?)```\n(?:\n```text\n(.*?)```)?");
  private static final String PROGRAM =
      """
      %s
      public class Recipes {
        public static void run(java.nio.file.Path folder, java.io.PrintStream out, int number) throws Exception {
          try (Store store = Store.open(folder.resolve("metrics"))) {
            switch (number) { %s }
          }
        }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"cli.md", "explain.md", "export.md", "recipes.md"})
  void examplesPrintWhatThePageShows(String name) throws Exception {
    String page = Files.readString(Path.of("../docs", name)).replace("\r", "");
    runCommands(COMMAND.matcher(page).results().toList());
    List<MatchResult> blocks = JAVA.matcher(page).results().toList();
    if (!blocks.isEmpty()) {
      runJava(blocks.get(0).group(1), blocks.subList(1, blocks.size()));
    }
  }

  private void runCommands(List<MatchResult> commands) {
    assertThat(commands).isNotEmpty();
    Cli cli = new Cli(folder);
    for (MatchResult command : commands) {
      String typed = command.group(1).replaceFirst("^tallyring (\\w+) ", "$1 ~/");
      String out = cli.ok(typed.replace(" examples/", " ../examples/").replace("-o ", "-o ~/"));
      if (!command.group(2).isEmpty()) {
        assertThat(out.replace("../examples/", "examples/").replace("~/", ""))
            .as(command.group(1))
            .isEqualTo(command.group(2));
      }
    }
  }

  private void runJava(String imports, List<MatchResult> blocks) throws Exception {
    StringBuilder cases = new StringBuilder();
    for (int i = 0; i < blocks.size(); i++) {
      cases.append("case " + i + " -> {\n" + blocks.get(i).group(1) + "}\n");
    }
    Path source = folder.resolve("Recipes.java");
    Files.writeString(source, PROGRAM.formatted(imports, cases).replace("System.out", "out"));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", "" + source);
    assertThat(status).as(errors.toString(UTF_8)).isZero();

    URL[] classPath = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(classPath, getClass().getClassLoader())) {
      for (int i = 0; i < blocks.size(); i++) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        loader
            .loadClass("Recipes")
            .getMethod("run", Path.class, PrintStream.class, int.class)
            .invoke(null, folder, new PrintStream(out, true, UTF_8), i);
        String shown = blocks.get(i).group(2);
        assertThat(out.toString(UTF_8))
            .as(blocks.get(i).group(1))
            .isEqualToNormalizingNewlines(shown == null ? "" : shown);
      }
    }
  }
}
