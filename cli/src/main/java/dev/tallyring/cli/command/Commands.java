package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Picocli;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.formats.internal.output.Text;
import java.util.List;

/** The list of commands. Only the one that is asked for is built, to start sooner. */
public final class Commands {
  public static final List<String> NAMES =
      List.of(
          "import",
          "query",
          "peaks",
          "runs",
          "explain",
          "chart",
          "serve",
          "export",
          "forward",
          "info",
          "keep",
          "verify",
          "backup",
          "delete",
          "completion");

  private Commands() {}

  public static Command named(String name) {
    return switch (name) {
      case "import" -> new ImportCommand();
      case "query" -> new QueryCommand();
      case "peaks" -> new PeaksCommand();
      case "runs" -> new RunsCommand();
      case "explain" -> new ExplainCommand();
      case "chart" -> new ChartCommand();
      case "serve" -> new ServeCommand();
      case "export" -> new ExportCommand();
      case "forward" -> new ForwardCommand();
      case "info" -> new InfoCommand();
      case "keep" -> new KeepCommand();
      case "verify" -> new VerifyCommand();
      case "backup" -> new BackupCommand();
      case "delete" -> new DeleteCommand();
      case "completion" -> new CompletionCommand();
      default -> throw unknown(name);
    };
  }

  public static List<Usage> usages() {
    return NAMES.stream().map(name -> named(name).usage()).toList();
  }

  public static String overview() {
    StringBuilder list = new StringBuilder();
    for (String name : NAMES) {
      list.append("  ").append(name).append(Text.padding(name, 12));
      list.append(named(name).usage().summary()).append('\n');
    }
    return """
        Tallyring counts what happened in every second, and keeps the spikes for years.

        Usage: tallyring COMMAND STORE ...

        A STORE is a directory, which the first import creates. Each metric in it is a
        counter (events per second), a gauge (samples) or a span (intervals open at
        once), with a series for each set of labels. Older data is kept by the minute,
        hour and day, each with its sum and its peak second.

        Commands:
        """
        + list
        + """

        Examples:
          tallyring import metrics game.log --label action
          tallyring peaks metrics game --breakdown action
          tallyring query metrics 'game{action=kill}' --step 1h
          tallyring chart metrics game

        "tallyring COMMAND --help" explains a command. "tallyring --version" names the
        version.
        """;
  }

  private static UsageException unknown(String name) {
    List<String> near = Picocli.commandsNear(name, usages());
    return new UsageException(
        "There is no command \""
            + name
            + (near.isEmpty() || name.startsWith("-")
                ? "\". Start with one of " + String.join(", ", NAMES) + "."
                : "\". Did you mean " + near.get(0) + "?"));
  }
}
