package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.store.Store;
import dev.tallyring.web.Explorer;
import dev.tallyring.web.ExplorerServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** {@code tallyring serve}. */
final class ServeCommand implements Command {
  private final Usage usage =
      new Usage(
          "serve",
          "Explore a store in the browser, or by its JSON API",
          """
          Prints the page's URL, and serves until Ctrl-C. It only reads, and works beside
          a writer. /api/query, /api/peaks, /api/runs, /api/explain and /api/info take
          "selector" and those commands' flags as parameters, and answer in JSON:
          /api/query?selector=web&by=status&step=1h
          """,
          """
          tallyring serve metrics
          tallyring serve metrics --bind 0.0.0.0 --token-file token.txt
          """);
  private final Arg<Path> directory = usage.store();
  private final Arg<Integer> port =
      usage.value(
          "--port",
          "N",
          Option.wholeNumber(0, 65_535),
          "By default " + ExplorerServer.DEFAULT_PORT + "; 0 takes a free one.");
  private final Arg<InetAddress> address =
      usage.value(
          "--bind",
          "ADDRESS",
          ServeCommand::address,
          "Where to listen. By default on loopback; any other address needs a token.");
  private final Arg<Path> tokenFile =
      usage.value(
          "--token-file",
          "FILE",
          Usage::path,
          "Holds the secret that each request must give, as a password or a bearer token.");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    InetAddress where = address.or(InetAddress.getLoopbackAddress());
    if (!where.isLoopbackAddress() && !tokenFile.isGiven()) {
      throw new UsageException(
          "With that --bind, other machines could read the store. Add --token-file FILE.");
    }
    try (Store store = Store.builder(directory.get()).clock(shell.clock()).openReadOnly();
        ExplorerServer server = start(store, where)) {
      shell.out().line(server.uri().toString());
      shell.out().flush();
      shell.note("Serving " + directory.get() + " until Ctrl-C.");
      while (!Thread.currentThread().isInterrupted()) {
        LockSupport.park();
      }
    }
  }

  private ExplorerServer start(Store store, InetAddress where) {
    ExplorerServer.Builder server =
        ExplorerServer.builder(Explorer.of(store).storeName(directory.get().toString()))
            .bind(where)
            .port(port.or(ExplorerServer.DEFAULT_PORT));
    if (tokenFile.isGiven()) {
      giveToken(server, tokenFile.get());
    }
    try {
      return server.start();
    } catch (UncheckedIOException e) {
      throw new CommandException(e.getMessage() + " --port 0 takes a free one.");
    }
  }

  private static void giveToken(ExplorerServer.Builder server, Path file) {
    try {
      server.token(Files.readString(file, StandardCharsets.ISO_8859_1).strip());
    } catch (IOException e) {
      throw new CommandException("The token file " + file + " is missing, or cannot be read.");
    } catch (IllegalArgumentException e) {
      throw new CommandException(file + " holds no token. " + e.getMessage());
    }
  }

  private static InetAddress address(String text) {
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not an address. Write one such as 127.0.0.1 or 0.0.0.0.", e);
    }
  }
}
