package dev.tallyring.formats.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A small file and what must become of it, from the {@code .txt} files beside this class. After
 * {@code ## title} come lines that start with {@code $} for the flags, {@code <} for a line of the
 * file (with {@code →} for a tab , {@code ␛} for an escape and {@code ␀} for a zero), {@code >} for
 * a write, {@code ?} for a part of the report, {@code -} for what the report or error must not say,
 * and {@code !} for a part of the error.
 */
record Example(
    String title,
    String flags,
    String text,
    List<String> writes,
    List<String> said,
    List<String> unsaid,
    List<String> errors) {
  static List<Example> all() throws IOException {
    List<Example> examples = new ArrayList<>();
    for (String topic :
        List.of(
            "tables", "times", "values", "records", "logs", "metrics", "formats", "layers",
            "doubts")) {
      try (InputStream in = Example.class.getResourceAsStream(topic + ".txt")) {
        String[] blocks = new String(in.readAllBytes(), UTF_8).split("(?m)^## ", -1);
        Arrays.stream(blocks).skip(1).map(Example::parse).forEach(examples::add);
      }
    }
    return examples;
  }

  private static Example parse(String block) {
    return new Example(
        block.lines().findFirst().orElseThrow(),
        String.join(" ", lines(block, "$")),
        String.join("\n", lines(block, "<"))
                .replace('→', '\t')
                .replace('␀', '\0')
                .replace('␛', '\033')
            + "\n",
        lines(block, ">"),
        lines(block, "?"),
        lines(block, "-"),
        lines(block, "!"));
  }

  private static List<String> lines(String block, String mark) {
    return block
        .lines()
        .skip(1)
        .filter(line -> line.startsWith(mark))
        .map(line -> line.substring(Math.min(2, line.length())))
        .toList();
  }

  @Override
  public String toString() {
    return title;
  }
}
