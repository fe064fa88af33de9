package dev.tallyring.benchmarks.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The ways in which a game's events are written to a file, one to a line. */
public enum LogFormat {
  /** {@code player 17, action=move, timestamp=1709251200042} */
  LOG("the log", ".log"),
  /** {@code 2024-03-01T00:00:00.042Z,17,move}, under a header. */
  CSV("CSV", ".csv"),
  /** <code>{"timestamp":1709251200042,"player":17,"action":"move"}</code> */
  JSON("JSON Lines", ".jsonl"),
  /** {@code 10.0.0.17 - - [01/Mar/2024:00:00:00 +0000] "POST /move HTTP/1.1" 200 117} */
  ACCESS("an access log", ".access");

  private static final int BUFFER_CHARS = 1 << 16;

  private final String title;
  private final String suffix;

  LogFormat(String title, String suffix) {
    this.title = title;
    this.suffix = suffix;
  }

  public String title() {
    return title;
  }

  public String suffix() {
    return suffix;
  }

  /** The field that holds the action, as {@code tallyring import} names it. */
  public String actionField() {
    return this == ACCESS ? "path" : "action";
  }

  public void write(Game game, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      StringBuilder text = new StringBuilder(this == CSV ? "timestamp,player,action\n" : "");
      Game.Listener lines = lineWriter(text);
      game.play(
          (epochMillis, player, action) -> {
            lines.on(epochMillis, player, action);
            if (text.length() > BUFFER_CHARS) {
              drain(text, out);
            }
          });
      drain(text, out);
    }
  }

  private Game.Listener lineWriter(StringBuilder text) {
    SecondText iso = new SecondText("uuuu-MM-dd'T'HH:mm:ss.");
    SecondText common = SecondText.ofAccessLog();
    return switch (this) {
      case LOG ->
          (millis, player, action) -> {
            text.append("player ").append(player).append(", action=").append(action.label());
            text.append(", timestamp=").append(millis).append('\n');
          };
      case CSV ->
          (millis, player, action) -> {
            text.append(iso.of(millis));
            text.append(millis / 100 % 10).append(millis / 10 % 10).append(millis % 10);
            text.append("Z,").append(player).append(',').append(action.label()).append('\n');
          };
      case JSON ->
          (millis, player, action) -> {
            text.append("{\"timestamp\":").append(millis).append(",\"player\":").append(player);
            text.append(",\"action\":\"").append(action.label()).append("\"}\n");
          };
      case ACCESS ->
          (millis, player, action) -> {
            text.append("10.0.").append(player / 256).append('.').append(player % 256);
            text.append(" - - [").append(common.of(millis)).append("] \"POST /");
            text.append(action.label()).append(" HTTP/1.1\" 200 ").append(100 + player);
            text.append('\n');
          };
    };
  }

  private static void drain(StringBuilder text, OutputStream out) {
    try {
      out.write(text.toString().getBytes(ISO_8859_1));
      text.setLength(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
