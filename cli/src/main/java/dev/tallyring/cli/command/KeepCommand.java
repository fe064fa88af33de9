package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.LockWait;
import dev.tallyring.cli.args.RetentionChange;
import dev.tallyring.cli.args.SizeText;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** {@code tallyring keep}. */
final class KeepCommand implements Command {
  private enum Switch {
    ON,
    OFF
  }

  private final Usage usage =
      new Usage(
          "keep",
          "Set how much each tier keeps, and how large the store may grow",
          """
          The tiers are second, minute, hour and day; a new store keeps 10d, 90d, 5y and
          100y of them. Each metric counts only the time in which it has data. Shrinking
          takes effect at once and cannot be undone, but sums and peak seconds live on in
          the coarser tiers. What leaves the day tier leaves the store. With nothing to
          change, the settings are only shown.
          """,
          """
          tallyring keep metrics
          tallyring keep metrics second=30d,minute=1y
          tallyring keep metrics --metric 'jvm.*' second=1d
          tallyring keep metrics --max-size 500MB
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<RetentionChange> change =
      usage.optional("TIER=DURATION,...", RetentionChange::new, "The tiers to change.");
  private final Arg<String> glob =
      usage.value(
          "--metric",
          "GLOB",
          KeepCommand::checkGlob,
          "Only for the metrics that match, also later ones. * is any text, ? any character.");
  private final Arg<String> reset =
      usage.flag("--reset", "Remove the retention of that --metric glob.");
  private final Arg<Switch> histograms =
      usage.choice(
          "--histograms",
          "on|off",
          Switch.values(),
          "Whether the gauges of that --metric glob count their new samples by size. Off saves room, and leaves their percentiles unknown.");
  private final Arg<Long> maxBytes =
      usage.value(
          "--max-size",
          "SIZE",
          SizeText::parse,
          "The most that the directory may take, such as 500MB, or none. The oldest seconds go first, then minutes, then hours, from the largest metrics first.");
  private final LockWait lockWait = new LockWait(usage);

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    reset.excludes(change);
    if (reset.isGiven() && !glob.isGiven()) {
      throw new UsageException("--reset needs --metric, to say which retention to remove.");
    }
    if (histograms.isGiven() && !glob.isGiven()) {
      throw new UsageException("--histograms needs --metric, to say which gauges it is for.");
    }
    boolean changesMetrics = change.isGiven() || reset.isGiven() || histograms.isGiven();
    Store.Builder builder = lockWait.builder(directory.get()).clock(shell.clock());
    if (!changesMetrics && !maxBytes.isGiven()) {
      try (Store store = builder.openReadOnly();
          Snapshot snapshot = store.snapshot()) {
        show(snapshot.retentionPolicy(), shell);
      }
      return;
    }
    if (glob.isGiven() && !changesMetrics) {
      throw new UsageException(
          "--max-size is for the whole store. Leave --metric out, or give it tiers to keep.");
    }
    try (Store store = builder.mustExist().withoutThread().open()) {
      RetentionPolicy before;
      List<String> metrics;
      try (Snapshot snapshot = store.snapshot()) {
        before = snapshot.retentionPolicy();
        metrics = snapshot.metrics().stream().map(Metric::name).toList();
      }
      RetentionPolicy after = changed(before);
      store.keep(after);
      report(before, after, metrics, shell);
    }
  }

  private static String checkGlob(String text) {
    RetentionPolicy unused = RetentionPolicy.DEFAULT.with(text, Retention.DEFAULT);
    return text;
  }

  private void show(RetentionPolicy policy, Shell shell) {
    shell.say(RetentionChange.spell(concerned(policy)));
    if (!glob.isGiven()) {
      policy
          .rules()
          .forEach((each, retention) -> shell.say(each + ": " + RetentionChange.spell(retention)));
      policy.histogramOptOuts().forEach(each -> shell.say(each + ": no histograms"));
      if (policy.maxBytes() != RetentionPolicy.UNLIMITED) {
        shell.say("At most " + Numbers.bytes(policy.maxBytes()));
      }
    }
  }

  /** A new rule starts from what a metric named like its glob has now. */
  private Retention concerned(RetentionPolicy policy) {
    return glob.isGiven()
        ? policy.rules().getOrDefault(glob.get(), policy.of(glob.get()))
        : policy.fallback();
  }

  private RetentionPolicy changed(RetentionPolicy before) {
    RetentionPolicy after = switched(before).withMaxBytes(maxBytes.or(before.maxBytes()));
    if (reset.isGiven()) {
      if (!before.rules().containsKey(glob.get())) {
        throw new UsageException(
            glob.get()
                + " has no retention of its own. Run keep with the store alone to list those that do.");
      }
      return after.without(glob.get());
    }
    if (!change.isGiven()) {
      return after;
    }
    Retention retention = change.get().applyTo(concerned(before));
    return glob.isGiven() ? after.with(glob.get(), retention) : after.with(retention);
  }

  private RetentionPolicy switched(RetentionPolicy before) {
    if (!histograms.isGiven()) {
      return before;
    }
    if (histograms.get() == Switch.OFF) {
      return before.withoutHistograms(glob.get());
    }
    if (!before.histogramOptOuts().contains(glob.get())) {
      throw new UsageException(
          "Histograms were not turned off for "
              + glob.get()
              + ". Run keep with the store alone to list the globs for which they were.");
    }
    return before.withHistograms(glob.get());
  }

  private void report(
      RetentionPolicy before, RetentionPolicy after, List<String> metrics, Shell shell) {
    String kept = RetentionChange.spell(concerned(after));
    if (reset.isGiven()) {
      shell.say(glob.get() + " no longer has a retention of its own.");
    } else if (glob.isGiven() && change.isGiven()) {
      long matching =
          metrics.stream().filter(name -> RetentionPolicy.matches(glob.get(), name)).count();
      shell.say(
          glob.get()
              + " now keeps "
              + kept
              + ". It matches "
              + Numbers.count(matching, "metric")
              + " so far.");
    } else if (change.isGiven()) {
      shell.say(
          "The store now keeps "
              + kept
              + (after.rules().isEmpty()
                  ? "."
                  : ", apart from " + String.join(", ", after.rules().keySet()) + "."));
    }
    if (histograms.isGiven()) {
      shell.say(
          glob.get()
              + (histograms.get() == Switch.OFF
                  ? " keeps no histograms of new samples."
                  : " no longer goes without histograms."));
    }
    if (maxBytes.isGiven()) {
      shell.say(
          after.maxBytes() == RetentionPolicy.UNLIMITED
              ? "The store now has no size limit."
              : "The store now stays within " + Numbers.bytes(after.maxBytes()) + ".");
    }
    if (after.maxBytes() > before.maxBytes()
        || Arrays.stream(Tier.values())
            .anyMatch(
                tier -> concerned(after).of(tier).compareTo(concerned(before).of(tier)) > 0)) {
      shell.say("What has already expired does not come back.");
    }
  }
}
