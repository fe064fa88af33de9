package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.LockWait;
import dev.tallyring.cli.args.RetentionChange;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.nio.file.Path;

/** {@code tallyring keep}. */
final class KeepCommand implements Command {
  private final Usage usage =
      new Usage(
          "keep",
          "Set how much each tier keeps",
          """
          The tiers are second, minute, hour and day; a new store keeps 10d, 90d, 5y and
          100y of them. Only time with data counts. Shrinking takes effect at once and
          cannot be undone, but sums and peak seconds live on in the coarser tiers. What
          leaves the day tier leaves the store.
          """,
          """
          tallyring keep metrics
          tallyring keep metrics second=30d,minute=1y
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<RetentionChange> change =
      usage.optional(
          "TIER=DURATION,...",
          RetentionChange::new,
          "The tiers to change. Without it, the retention is only shown.");
  private final LockWait lockWait = new LockWait(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    Store.Builder builder = lockWait.builder(directory.get()).clock(shell.clock());
    if (!change.isGiven()) {
      try (Store store = builder.openReadOnly()) {
        shell.say(RetentionChange.spell(retentionOf(store)));
      }
      return;
    }
    try (Store store = builder.mustExist().withoutThread().open()) {
      Retention before = retentionOf(store);
      Retention after = change.get().applyTo(before);
      store.keep(after);
      shell.say("The store now keeps " + RetentionChange.spell(after) + ".");
      for (Tier tier : Tier.values()) {
        if (after.of(tier).compareTo(before.of(tier)) > 0) {
          shell.say("What has already expired does not come back.");
          break;
        }
      }
    }
  }

  private static Retention retentionOf(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.retention();
    }
  }
}
