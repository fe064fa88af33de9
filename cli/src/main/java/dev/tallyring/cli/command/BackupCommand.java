package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.store.Store;
import java.nio.file.Path;

/** {@code tallyring backup}. */
final class BackupCommand implements Command {
  private final Usage usage =
      new Usage(
          "backup",
          "Copy a store, also while it is being written",
          """
          The copy is a store of its own, as of one moment, and shares no file with the
          original. To restore it, use it in the original's place.
          """,
          """
          tallyring backup metrics /backups/metrics-monday
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Path> copy =
      usage.required("DIR", Usage::path, "Where the copy goes: a new or an empty directory.");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    try (Store store = Store.openReadOnly(directory.get())) {
      store.backup(copy.get());
    }
    shell.say("Copied " + directory.get() + " to " + copy.get() + ".");
  }
}
