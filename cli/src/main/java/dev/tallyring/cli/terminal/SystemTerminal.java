package dev.tallyring.cli.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tallyring.formats.internal.output.Format;
import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Asks the system about the terminal, and only when a command needs to know. */
final class SystemTerminal implements Terminal {
  private static final int STDOUT = 1;
  private static final int STDERR = 2;
  private static final int DEFAULT_COLUMNS = 80;

  @Override
  public boolean showsProgress() {
    return isTerminal(STDERR) && !env("TERM").equals("dumb");
  }

  @Override
  public boolean showsColor() {
    return env("NO_COLOR").isEmpty() && isTerminal(STDOUT) && !env("TERM").equals("dumb");
  }

  @Override
  public int columns() {
    String columns = env("COLUMNS");
    if (columns.isEmpty() && (isTerminal(STDOUT) || isTerminal(STDERR))) {
      columns = askStty();
    }
    return columns.matches("[1-9]\\d{0,3}") ? Integer.parseInt(columns) : DEFAULT_COLUMNS;
  }

  @Override
  public int tableColumns() {
    return env("COLUMNS").isEmpty() && !isTerminal(STDOUT) ? Format.UNSEEN_LINE_WIDTH : columns();
  }

  private static String askStty() {
    try {
      Process stty = new ProcessBuilder("stty", "size").redirectInput(new File("/dev/tty")).start();
      String rowsAndColumns = new String(stty.getInputStream().readAllBytes(), US_ASCII).strip();
      return rowsAndColumns.substring(rowsAndColumns.indexOf(' ') + 1);
    } catch (IOException e) {
      return "";
    }
  }

  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return hasConsole(); // Not Linux. This knows only whether input and output both are one.
    }
  }

  /** From Java 22 there may be a console without a terminal, and a method to tell. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  private static String env(String name) {
    return System.getenv().getOrDefault(name, "");
  }
}
