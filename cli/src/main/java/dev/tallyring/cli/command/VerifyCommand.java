package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.Findings;
import dev.tallyring.store.Store;
import java.nio.file.Path;

/** {@code tallyring verify}. */
final class VerifyCommand implements Command {
  private final Usage usage =
      new Usage(
          "verify",
          "Check every file of a store, and repair damage",
          """
          Names each damaged file and exits with 1 if there is any. Without --repair it
          changes nothing, and works while a program is writing to the store.
          """,
          """
          tallyring verify metrics
          tallyring verify metrics --repair
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<String> repair =
      usage.flag(
          "--repair",
          "Set damaged files aside as *.damaged, keep all else and say what was lost. Stop the"
              + " store's writer first.");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    Findings findings;
    try {
      findings = repair.isGiven() ? Store.repair(directory.get()) : Store.verify(directory.get());
    } catch (DamageException e) {
      throw new CommandException(
          e.getMessage() + " That cannot be repaired: restore the store from a backup.");
    }
    for (DamageException damage : findings.damage()) {
      shell.note(String.valueOf(damage.getMessage()));
    }
    String damaged = Numbers.count(findings.damage().size(), "damaged file");
    if (findings.damage().isEmpty()) {
      shell.say(
          "The store is whole: "
              + Numbers.count(findings.files(), "file")
              + ", "
              + Numbers.bytes(findings.bytes())
              + ".");
    } else if (repair.isGiven()) {
      shell.say("Repaired the store, which had " + damaged + ".");
      findings.losses().forEach(shell::say);
    } else {
      throw new CommandException(
          "Found "
              + damaged
              + " among "
              + Numbers.grouped(findings.files())
              + ". Restore a backup, or run this again with --repair to keep all that is whole.");
    }
  }
}
