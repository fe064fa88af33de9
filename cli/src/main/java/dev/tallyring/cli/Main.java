package dev.tallyring.cli;

import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.command.Command;
import dev.tallyring.cli.command.Commands;
import dev.tallyring.cli.command.Failures;
import dev.tallyring.cli.terminal.Shell;
import java.util.List;

/** The entry point of the {@code tallyring} command, for the JVM to call. */
public final class Main {
  private Main() {}

  /** Runs one command and exits: 0 on success, 1 for bad data or a bad store, 2 for wrong usage. */
  public static void main(String[] args) {
    int status = run(Shell.system(), List.of(args));
    if (status != 0) { // From Java 21, exit first starts the logging system, which is slow.
      System.exit(status);
    }
  }

  /** Runs one command, and returns its exit status. */
  static int run(Shell shell, List<String> args) {
    String name = args.isEmpty() ? "" : args.get(0);
    try {
      dispatch(shell, name, args.isEmpty() ? args : args.subList(1, args.size()));
      shell.out().flush();
      return 0;
    } catch (RuntimeException | Error e) {
      return Failures.report(e, name, shell);
    }
  }

  private static void dispatch(Shell shell, String name, List<String> rest) {
    switch (name) {
      case "" -> {
        shell.err().print(Commands.overview());
        throw new UsageException("Name a command.");
      }
      case "--version", "-V", "version" -> shell.out().line("tallyring " + version());
      case "--help", "-h", "help" ->
          shell
              .out()
              .print(
                  rest.isEmpty() || rest.get(0).startsWith("-")
                      ? Commands.overview()
                      : Commands.named(rest.get(0)).usage().help());
      default -> {
        Command command = Commands.named(name);
        if (command.usage().parse(rest)) {
          command.run(shell);
        } else {
          shell.out().print(command.usage().help());
        }
      }
    }
  }

  private static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return version == null ? "(not from its jar)" : version;
  }
}
