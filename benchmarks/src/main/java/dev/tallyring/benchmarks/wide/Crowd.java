package dev.tallyring.benchmarks.wide;

import dev.tallyring.benchmarks.data.Action;
import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Events with the labels of {@link Workload#GAME}, for any number of players. Each series has about
 * five an hour, so ten times the players are ten times the job.
 */
public record Crowd(int players, int hours) {
  private static final Action[] ACTIONS = Action.values();
  private static final int EVENTS_PER_SERIES_HOUR = 5;

  private interface Listener {
    void on(long second, int series);
  }

  public int series() {
    return players * ACTIONS.length;
  }

  public long events() {
    return (long) series() * hours * EVENTS_PER_SERIES_HOUR;
  }

  /** Makes a store of them, on this thread alone. */
  public void load(Path directory) {
    try (Store store = Store.builder(directory).maxSeries(2 * series()).open();
        BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      BulkLoad.Series[] handles = new BulkLoad.Series[series()];
      for (int series = 0; series < handles.length; series++) {
        Map<String, String> labels =
            Map.of(Workload.GAME.fine(), player(series), Workload.GAME.coarse(), action(series));
        handles[series] = batch.series(Workload.METRIC, Kind.COUNTER, labels);
      }
      play((second, series) -> handles[series].add(second * 1_000, 1));
      load.commit();
    }
  }

  public WideModel model() {
    return new WideModel(
        Workload.GAME,
        hours,
        to -> play((second, series) -> to.on(second, player(series), action(series))));
  }

  private void play(Listener listener) {
    SplittableRandom random = new SplittableRandom(1);
    Range range = Workload.range(hours);
    for (long event = 0, events = events(); event < events; event++) {
      listener.on(range.fromSecond() + event * range.seconds() / events, random.nextInt(series()));
    }
  }

  private static String player(int series) {
    return Integer.toString(series / ACTIONS.length);
  }

  private static String action(int series) {
    return ACTIONS[series % ACTIONS.length].label();
  }
}
