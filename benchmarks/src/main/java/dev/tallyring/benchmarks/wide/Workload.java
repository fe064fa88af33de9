package dev.tallyring.benchmarks.wide;

import dev.tallyring.benchmarks.data.Game;
import dev.tallyring.benchmarks.data.LogFormat;
import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.data.WebTraffic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A log whose events have one label with thousands of values, and one with a handful. */
public enum Workload {
  /** 30,000 series of much the same size. */
  GAME("player", "action", "kill"),
  /** About 15,000 series of very unequal size. */
  WEB("page", "status", "404");

  public static final String METRIC = "events";

  private static final int WEB_PER_SECOND = 40;

  private final String fine;
  private final String coarse;
  private final String chosen;

  /** Takes an event's second, and its values of the fine and the coarse label. */
  interface Listener {
    void on(long second, String fine, String coarse);
  }

  Workload(String fine, String coarse, String chosen) {
    this.fine = fine;
    this.coarse = coarse;
    this.chosen = chosen;
  }

  /** The label with thousands of values. */
  public String fine() {
    return fine;
  }

  /** The label with a handful of values. */
  public String coarse() {
    return coarse;
  }

  /** The value of the coarse label that filters ask for. */
  public String chosen() {
    return chosen;
  }

  public List<String> labels() {
    return this == GAME ? List.of(fine, coarse) : List.of(fine, coarse, "method");
  }

  public static Range range(int hours) {
    return new Game(hours).range();
  }

  public String fileName(int hours, String suffix) {
    return this == GAME
        ? new Game(hours).fileName(suffix)
        : new WebTraffic(hours, WEB_PER_SECOND).fileName(suffix);
  }

  public void write(int hours, Path log) throws IOException {
    switch (this) {
      case GAME -> LogFormat.LOG.write(new Game(hours), log);
      case WEB -> new WebTraffic(hours, WEB_PER_SECOND).write(log);
    }
  }

  void play(int hours, Listener listener) {
    switch (this) {
      case GAME ->
          new Game(hours)
              .play(
                  (millis, player, action) ->
                      listener.on(millis / 1_000, Integer.toString(player), action.label()));
      case WEB ->
          new WebTraffic(hours, WEB_PER_SECOND)
              .play(
                  request ->
                      listener.on(
                          request.epochMillis() / 1_000,
                          request.path(),
                          Integer.toString(request.status())));
    }
  }
}
