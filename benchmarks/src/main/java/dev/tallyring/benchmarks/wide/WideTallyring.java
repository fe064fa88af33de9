package dev.tallyring.benchmarks.wide;

import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.SUM;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Query;
import dev.tallyring.query.Row;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Tallyring as a host uses it: each call builds its query and takes a snapshot of its own. */
public final class WideTallyring implements WideEngine {
  private final Workload workload;
  private final Store store;

  public WideTallyring(Workload workload, Path directory) {
    this.workload = workload;
    store = Store.builder(directory).mustExist().open();
  }

  @Override
  public List<Figure> ask(WideQuestion question, Range range) {
    Query all = query(Selector.of(Workload.METRIC), range);
    String fine = workload.fine();
    String coarse = workload.coarse();
    List<Figure> rows = new ArrayList<>();
    switch (question) {
      case SUM_BY_FINE, RAGGED_SUM_BY_FINE -> {
        for (Row row : all.by(fine).aggregate(SUM).list(store)) {
          rows.add(new Figure(group(row, fine), 0, row.getLong(SUM), 0));
        }
      }
      case PEAK_BY_FINE -> {
        for (Row row : all.by(fine).aggregate(MAX).list(store)) {
          rows.add(new Figure(group(row, fine), 0, 0, row.getLong(MAX)));
        }
      }
      case HOURLY_BY_COARSE, THREE_MINUTES_BY_COARSE -> {
        Duration step = Duration.ofSeconds(question.stepSeconds());
        for (Row row : all.by(coarse).aggregate(SUM, MAX).step(step).list(store)) {
          long start = row.start().getEpochSecond();
          rows.add(new Figure(group(row, coarse), start, row.getLong(SUM), row.getLong(MAX)));
        }
      }
      case TOP_OF_CHOSEN -> {
        Selector chosen = Selector.of(Workload.METRIC).where(coarse, workload.chosen());
        for (Peak peak : query(chosen, range).peaks().top(WideQuestion.TOP).list(store)) {
          long events = peak.value().longValue();
          rows.add(new Figure("", peak.start().getEpochSecond(), events, events));
        }
      }
    }
    rows.removeIf(row -> row.sum() == 0 && row.max() == 0);
    return rows;
  }

  private static Query query(Selector selector, Range range) {
    return Query.of(selector).from(range.from()).to(range.to());
  }

  private static String group(Row row, String label) {
    return row.group().getOrDefault(label, "");
  }

  @Override
  public void close() {
    store.close();
  }
}
