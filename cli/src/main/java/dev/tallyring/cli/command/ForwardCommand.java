package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.HistogramFlags;
import dev.tallyring.cli.args.ReceiverFlags;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.forward.ForwardException;
import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.formats.forward.ForwarderBuilder;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeOptions;
import dev.tallyring.formats.internal.question.Topic;
import dev.tallyring.query.NoMatchException;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicBoolean;

/** {@code tallyring forward}. */
final class ForwardCommand implements Command {
  private static final long WATCH_MILLIS = 200;

  /** Whether trouble was shown since the last look: an outage may end between two of them. */
  private final AtomicBoolean troubleShown = new AtomicBoolean();

  private final Usage usage =
      new Usage(
          "forward",
          "Send a store's data to Prometheus, Mimir or VictoriaMetrics",
          """
          Sends the series of "export --format openmetrics" by remote write 1.0, oldest
          first, and then each step as it closes, until Ctrl-C. It works beside a writer.
          After an outage of either side it carries on from where the state file says.

          A token or password is read from a file, or else from the environment variable
          TALLYRING_FORWARD_TOKEN or TALLYRING_FORWARD_PASSWORD.
          """,
          """
          tallyring forward metrics --url http://prom:9090/api/v1/write --state p.state
          tallyring forward metrics --url URL --state s --set instance=a --step 15s
          tallyring forward metrics http --url URL --state s --token-file t --once
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Selector> selector =
      usage.optional("SELECTOR", Selector::parse, Topic.SELECTOR_HELP + " By default all.");
  private final ReceiverFlags receiver = new ReceiverFlags(usage);
  private final Arg<String> once = usage.flag("--once", "Stop when all there is has been sent.");
  private final Arg<String> labels =
      usage.repeated("--set", "KEY=VALUE", "Add this label to every series. Repeatable.");
  private final Arg<Step> step =
      usage.value(
          "--step",
          "DURATION",
          Step::parse,
          "The time between samples, by default 1s. Longer steps also send their peak second.");
  private final Arg<String> from =
      usage.text(
          "--from",
          "TIME",
          "Where a new state file starts: now-30m. By default at the oldest data.");
  private final Arg<Step> delay =
      usage.value(
          "--delay",
          "DURATION",
          Step::parse,
          "How long to wait for a second's data. By default 2s.");
  private final Arg<Step> patience =
      usage.value(
          "--give-up",
          "DURATION",
          Step::parse,
          "With --once: how long the receiver may keep failing. By default 1m.");
  private final HistogramFlags histograms =
      new HistogramFlags(usage, "the step, or a minute if that is under 15s");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    receiver.checkGiven();
    if (patience.isGiven() && !once.isGiven()) {
      throw new UsageException("--give-up is for --once. Without that, it never gives up.");
    }
    try (Store store = Store.builder(directory.get()).clock(shell.clock()).openReadOnly()) {
      ForwarderBuilder builder = configure(receiver.builder(store), shell);
      selector.optional().ifPresent(series -> check(series, store, shell));
      if (once.isGiven()) {
        report(
            builder.once(patience.optional().map(Step::longest).orElse(Duration.ofMinutes(1))),
            shell);
      } else {
        follow(builder.start(), shell);
      }
    } catch (ForwardException e) {
      throw new CommandException(String.valueOf(e.getMessage()));
    }
  }

  private ForwarderBuilder configure(ForwarderBuilder builder, Shell shell) {
    selector.optional().ifPresent(builder::select);
    ReceiverFlags.forEachPair(labels, builder::label);
    step.optional().ifPresent(length -> step.blame(() -> builder.step(length.longest())));
    delay.optional().ifPresent(length -> delay.blame(() -> builder.delay(length.longest())));
    if (from.isGiven()) {
      builder.from(
          from.blame(
              () -> TimeOptions.instant(from.get(), ZoneOffset.UTC, shell.clock().instant())));
    }
    return builder
        .histograms(histograms.resolve())
        .onError(
            failure -> {
              if (!failure.needsAction()) { // Those end the command, which then shows them.
                shell.note(String.valueOf(failure.getMessage()));
                troubleShown.set(true);
              }
            });
  }

  /** Series that a live store lacks may yet come. */
  private void check(Selector series, Store store, Shell shell) {
    try (Snapshot snapshot = store.snapshot()) {
      var unused = StrayLabels.select(series, snapshot, shell::note);
    } catch (NoMatchException e) {
      if (once.isGiven()) {
        throw e;
      }
      shell.note(e.getMessage() + " Waiting for such series.");
    }
  }

  private static void report(ForwardHealth health, Shell shell) {
    String sent = "Sent " + Numbers.count(health.sentSamples(), "sample");
    if (health.refusedSamples() > 0) {
      throw new CommandException(
          (sent + "; " + Numbers.grouped(health.refusedSamples()) + " more were refused. ")
              + health.lastRefusal().orElseThrow());
    }
    shell.note(sent + ".");
  }

  private void follow(Forwarder forwarder, Shell shell) {
    Thread onExit =
        new Thread(
            () -> {
              forwarder.close();
              shell.note("Stopped: " + forwarder.health());
            });
    Runtime.getRuntime().addShutdownHook(onExit);
    shell.note("Forwarding until Ctrl-C.");
    try (forwarder) {
      for (boolean failing = false; ; Thread.sleep(WATCH_MILLIS)) {
        boolean shown = troubleShown.getAndSet(false);
        ForwardHealth health = forwarder.health();
        failing |= shown && health.refusedSamples() == 0; // Refusals are shown too, and do not end.
        ForwardException failure = health.failure().orElse(null);
        if (failure != null && failure.needsAction()) {
          throw failure;
        } else if (failing && failure == null) {
          shell.note("The receiver is taking samples again.");
        }
        failing = failure != null;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      removeHook(onExit);
    }
  }

  private static void removeHook(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // It is running already.
    }
  }
}
