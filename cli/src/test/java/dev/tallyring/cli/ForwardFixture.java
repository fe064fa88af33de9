package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;

import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.formats.forward.ForwarderBuilder;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An open store on a hand-moved clock, and a receiver. Times count from {@link Cli#MARCH}. */
@Timeout(120)
abstract class ForwardFixture {
  @TempDir Path folder;
  Cli cli;
  MockReceiver receiver;
  Store store;

  /** The clock stands at the end of this second, so a forwarder looks at it every millisecond. */
  volatile long now = 400 * 86_400;

  @BeforeEach
  void open() throws IOException {
    cli = new Cli(folder);
    receiver = new MockReceiver();
    store =
        Store.builder(cli.path("live"))
            .clock(() -> Instant.ofEpochMilli(millis(now) + 999))
            .withoutThread()
            .open();
  }

  @AfterEach
  void close() {
    store.close();
    receiver.close();
  }

  static long millis(long second) {
    return (MARCH + second) * 1_000;
  }

  ForwarderBuilder forwarder() {
    return Forwarder.builder(store, receiver.url(), cli.path("state"));
  }

  ForwardHealth forward() {
    return forwarder().once(Duration.ofMinutes(1));
  }

  /** The command that forwards a store once. */
  String command(String directory) {
    store.flush();
    return "forward ~/" + directory + " --once --state ~/state --url " + receiver.url();
  }

  /** One event in each of some seconds. */
  void count(String metric, int from, int to, String... labels) {
    for (int second = from; second < to; second++) {
      store.counter(metric, labels).addAt(millis(second), 1);
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }
}
