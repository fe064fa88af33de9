package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;

/** One of the commands. An instance serves one run, on one thread. */
public interface Command {
  /** Its arguments and its help. */
  Usage usage();

  /** Does the work, once the arguments are parsed. It fails by throwing: see {@link Failures}. */
  void run(Shell shell);
}
