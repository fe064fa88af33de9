package dev.tallyring.benchmarks.wide;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;

import dev.tallyring.benchmarks.data.Range;
import dev.tallyring.benchmarks.harness.Check;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.agrona.collections.LongArrayList;

/** The right answers, by plain loops over each label value's events. */
public final class WideModel implements WideEngine {
  private final Workload workload;
  private final Range all;

  // The second of each event, in order.
  private final Map<String, LongArrayList> byFine = new HashMap<>();
  private final Map<String, LongArrayList> byCoarse = new HashMap<>();

  public WideModel(Workload workload, int hours) {
    this(workload, hours, listener -> workload.play(hours, listener));
  }

  /** The answers for other {@code events} with a workload's labels. */
  WideModel(Workload workload, int hours, Consumer<Workload.Listener> events) {
    this.workload = workload;
    all = Workload.range(hours);
    events.accept(
        (second, fine, coarse) -> {
          byFine.computeIfAbsent(fine, unused -> new LongArrayList()).addLong(second);
          byCoarse.computeIfAbsent(coarse, unused -> new LongArrayList()).addLong(second);
        });
  }

  public long events() {
    return byCoarse.values().stream().mapToLong(List::size).sum();
  }

  /** Throws unless {@code engine} answers as this does. */
  public void check(WideEngine engine, WideQuestion question) {
    Range range = question.within(all, new SplittableRandom(0));
    Check.sameRows(
        engine.getClass().getSimpleName() + "'s answer to " + question,
        sorted(ask(question, range)),
        sorted(engine.ask(question, range)));
  }

  private static List<Figure> sorted(List<Figure> rows) {
    return rows.stream()
        .sorted(comparing(Figure::group).thenComparingLong(Figure::startSecond))
        .toList();
  }

  @Override
  public List<Figure> ask(WideQuestion question, Range range) {
    return switch (question) {
      case SUM_BY_FINE, RAGGED_SUM_BY_FINE ->
          steps(byFine, range, range.seconds()).stream()
              .map(row -> new Figure(row.group(), 0, row.sum(), 0))
              .toList();
      case PEAK_BY_FINE ->
          steps(byFine, range, range.seconds()).stream()
              .map(row -> new Figure(row.group(), 0, 0, row.max()))
              .toList();
      case HOURLY_BY_COARSE, THREE_MINUTES_BY_COARSE ->
          steps(byCoarse, range, question.stepSeconds());
      case TOP_OF_CHOSEN ->
          steps(Map.of("", byCoarse.get(workload.chosen())), range, 1).stream()
              .sorted(comparingLong(Figure::max).reversed())
              .limit(WideQuestion.TOP)
              .toList();
    };
  }

  private static List<Figure> steps(Map<String, LongArrayList> groups, Range range, long step) {
    List<Figure> rows = new ArrayList<>();
    groups.forEach(
        (group, seconds) -> {
          long previous = -1;
          long inSecond = 0;
          Figure row = null;
          for (long second : seconds) {
            if (second < range.fromSecond() || second >= range.toSecond()) {
              continue;
            }
            inSecond = second == previous ? inSecond + 1 : 1;
            previous = second;
            long start = second - (second - range.fromSecond()) % step;
            if (row == null || row.startSecond() != start) {
              row = new Figure(group, start, 1, 1);
              rows.add(row);
            } else {
              row = new Figure(group, start, row.sum() + 1, Math.max(row.max(), inSecond));
              rows.set(rows.size() - 1, row);
            }
          }
        });
    return rows;
  }

  @Override
  public void close() {}
}
