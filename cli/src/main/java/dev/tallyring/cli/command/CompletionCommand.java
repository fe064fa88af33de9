package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Picocli;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;

/** {@code tallyring completion}. */
final class CompletionCommand implements Command {
  private final Usage usage =
      new Usage(
          "completion",
          "Print a script that completes commands and flags",
          """
          One script serves bash and zsh. To have it in every shell, put the example in
          ~/.bashrc or ~/.zshrc.
          """,
          """
          source <(tallyring completion)
          """);

  CompletionCommand() {
    usage.optional("SHELL", CompletionCommand::checkShell, "bash or zsh.");
  }

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    shell.out().print(Picocli.completionScript(Commands.usages()));
  }

  private static String checkShell(String name) {
    if (!name.equals("bash") && !name.equals("zsh")) {
      throw new IllegalArgumentException("There is no script for " + name + ". Use bash or zsh.");
    }
    return name;
  }
}
