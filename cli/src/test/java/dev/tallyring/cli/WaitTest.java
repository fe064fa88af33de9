package dev.tallyring.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that write, beside a host that has the store. */
class WaitTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"keep ~/s second=3d", "delete ~/s events", "import ~/s ~/events.csv"})
  void aCommandWaitsForTheWriterOnlyIfAskedTo(String command) throws Exception {
    Cli cli = new Cli(folder);
    cli.write("events.csv", "time\n1709251200\n");
    CompletableFuture<String> done = new CompletableFuture<>();
    try (Store host = Store.open(cli.path("s"))) {
      host.counter("events").increment();
      assertThat(cli.fails(1, command)).contains("open for writing");
      assertThat(cli.fails(1, command + " --wait 0.1s")).contains("open for writing");
      assertThat(cli.fails(2, command + " --wait soon")).contains("--wait", "30s");
      Thread waiter =
          new Thread(() -> done.completeAsync(() -> cli.ok(command + " --wait 5m"), Runnable::run));
      waiter.start();
      while (waiter.getState() != Thread.State.TIMED_WAITING) {
        assertThat(done).isNotDone();
        Thread.sleep(1);
      }
    }
    assertThat(done).succeedsWithin(Duration.ofMinutes(5));
  }
}
