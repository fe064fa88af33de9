package dev.tallyring.query.model;

import dev.tallyring.store.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What the raw seconds of some series answer. It shares no code with the library. */
final class Truth {
  record Period(long start, long end, double value) {}

  private static final Comparator<Period> BEST_FIRST =
      Comparator.comparingDouble(Period::value).reversed().thenComparingLong(Period::start);

  private final Kind kind;
  private final NavigableMap<Long, List<Double>> seconds;

  /** The sum and the number of all values up to each second. */
  private final NavigableMap<Long, double[]> totals = new TreeMap<>();

  Truth(Kind kind, Model model) {
    this.kind = kind;
    this.seconds = model.seconds();
    double[] total = {0, 0};
    totals.put(Long.MIN_VALUE, total.clone());
    seconds.forEach(
        (second, values) -> {
          values.forEach(value -> total[0] += value);
          total[1] += values.size();
          totals.put(second, total.clone());
        });
  }

  NavigableMap<Long, List<Double>> secondsIn(Frame frame) {
    NavigableMap<Long, List<Double>> kept = new TreeMap<>();
    frame.periods().forEach(period -> kept.putAll(seconds.subMap(period.from(), period.to())));
    return kept;
  }

  /** Every aggregate that has a value, by name; times as epoch seconds. */
  Map<String, Double> aggregates(Frame row) {
    NavigableMap<Long, List<Double>> kept = secondsIn(row);
    List<Double> values = kept.values().stream().flatMap(List::stream).toList();
    List<Double> sorted = values.stream().sorted().toList();
    double sum = values.stream().mapToDouble(value -> value).sum();
    long length = row.periods().stream().mapToLong(period -> period.to() - period.from()).sum();
    long size = kind == Kind.GAUGE ? values.size() : length;
    long silent = size - values.size();

    Map<String, Double> all = new HashMap<>();
    all.put("count", (double) values.size());
    if (kind != Kind.GAUGE || size > 0) {
      all.put("sum", sum);
    }
    if (size == 0) {
      return all;
    }
    all.put("mean", sum / size);
    all.put("rate", sum / size);
    Map.of("min", 0, "p25", 250, "p50", 500, "p99", 990, "p99.9", 999, "max", 1_000)
        .forEach(
            (name, perMille) -> {
              long rank = Math.max(1, (size * perMille + 999) / 1_000);
              all.put(name, rank <= silent ? 0 : sorted.get((int) (rank - silent - 1)));
            });
    long maxAt =
        kept.keySet().stream()
            .filter(second -> kept.get(second).contains(all.get("max")))
            .findFirst()
            .orElse(row.periods().get(0).from());
    all.put("max_at", (double) maxAt);
    if (!values.isEmpty()) {
      all.put(
          "above_2", values.stream().filter(value -> value > 2).count() / (double) values.size());
      all.put("first", values.get(0));
      all.put("last", values.get(values.size() - 1));
    }
    return all;
  }

  /** The last sample before a row, in the hours that count; null if there is none. */
  Double previous(Frame row) {
    for (long second : seconds.headMap(row.from(), false).descendingKeySet()) {
      if (!row.between(second, second + 1).periods().isEmpty()) {
        return levelAt(second);
      }
    }
    return null;
  }

  /** NaN for a gauge without samples. */
  double valueOf(Frame window, boolean singleSecond) {
    double sum = 0;
    double count = 0;
    long length = 0;
    for (Frame period : window.periods()) {
      double[] before = totals.lowerEntry(period.from()).getValue();
      double[] after = totals.lowerEntry(period.to()).getValue();
      sum += after[0] - before[0];
      count += after[1] - before[1];
      length += period.to() - period.from();
    }
    return switch (kind) {
      case COUNTER -> sum;
      case SPAN -> sum == 0 ? 0 : sum / length;
      case GAUGE -> singleSecond && count > 0 ? aggregates(window).get("max") : sum / count;
    };
  }

  private boolean holdsSomething(Period window) {
    return kind == Kind.GAUGE ? !Double.isNaN(window.value) : window.value > 0;
  }

  List<Period> alignedPeaks(Frame frame, String step, int top) {
    return frame.steps(step).stream()
        .map(row -> new Period(row.from(), row.to(), valueOf(row, step.equals("1s"))))
        .filter(this::holdsSomething)
        .sorted(BEST_FIRST)
        .limit(top)
        .toList();
  }

  /** Each step with its value of an aggregate, or NaN. */
  List<Period> steps(Frame frame, String step, String aggregate) {
    return frame.steps(step).stream()
        .map(
            row ->
                new Period(
                    row.from(),
                    row.to(),
                    row.periods().isEmpty()
                        ? Double.NaN
                        : aggregates(row).getOrDefault(aggregate, Double.NaN)))
        .toList();
  }

  List<Period> rankedSteps(Frame frame, String step, String aggregate, int top) {
    return steps(frame, step, aggregate).stream()
        .filter(row -> !secondsIn(frame.between(row.start, row.end)).isEmpty())
        .sorted(BEST_FIRST)
        .limit(top)
        .toList();
  }

  List<Period> slidingPeaks(Frame frame, long length, int top) {
    // The earliest of equal windows starts where a second with data has just come in or gone out,
    // or where the windows that may be taken begin.
    List<Frame> periods = frame.periods();
    NavigableSet<Period> windows = new TreeSet<>(BEST_FIRST);
    for (Frame period : periods) {
      addWindow(periods, period.from(), length, windows);
      for (long second : seconds.subMap(period.from(), period.to()).keySet()) {
        addWindow(periods, second + 1 - length, length, windows);
        addWindow(periods, second + 1, length, windows);
      }
    }
    List<Period> taken = new ArrayList<>();
    while (taken.size() < top && !windows.isEmpty()) {
      Period best = windows.pollFirst();
      if (taken.stream().allMatch(other -> Math.abs(other.start - best.start) >= length)) {
        taken.add(best);
        addWindow(periods, best.end, length, windows);
      }
    }
    return taken;
  }

  private void addWindow(List<Frame> periods, long start, long length, NavigableSet<Period> into) {
    long end = start + length;
    for (Frame period : periods) {
      if (period.from() <= start && end <= period.to()) {
        Frame window = new Frame(start, end, period.zone(), period.opens(), period.opens());
        Period valued = new Period(start, end, valueOf(window, length == 1));
        if (holdsSomething(valued)) {
          into.add(valued);
        }
      }
    }
  }

  List<Period> plateaus(Frame frame, int top) {
    List<Period> plateaus = new ArrayList<>();
    for (Frame period : frame.periods()) {
      List<Period> levels = levels(period);
      for (int i = 0; i < levels.size(); i++) {
        double before = i == 0 ? 0 : levels.get(i - 1).value;
        double after = i + 1 == levels.size() ? 0 : levels.get(i + 1).value;
        if (levels.get(i).value > Math.max(before, after)) {
          plateaus.add(levels.get(i));
        }
      }
    }
    return plateaus.stream().sorted(BEST_FIRST).limit(top).toList();
  }

  List<Period> runs(Frame frame, double above, double below, long leastSeconds) {
    return runs(
        frame.periods().stream().flatMap(period -> levels(period).stream()).toList(),
        above,
        below,
        leastSeconds);
  }

  static List<Period> runs(List<Period> levels, double above, double below, long leastSeconds) {
    List<Period> runs = new ArrayList<>();
    for (Period level : levels) {
      if (level.value > above && level.value < below) {
        boolean joins = !runs.isEmpty() && runs.get(runs.size() - 1).end == level.start;
        Period before = joins ? runs.remove(runs.size() - 1) : level;
        runs.add(new Period(before.start, level.end, Math.max(before.value, level.value)));
      }
    }

    return runs.stream().filter(run -> run.end - run.start >= leastSeconds).toList();
  }

  /** An unbroken period as stretches of one level. */
  private List<Period> levels(Frame period) {
    NavigableSet<Long> changes = new TreeSet<>(List.of(period.to()));
    for (long second : seconds.subMap(period.from(), period.to()).keySet()) {
      changes.addAll(List.of(second, second + 1));
    }
    List<Period> levels = new ArrayList<>();
    long start = period.from();
    for (long change : changes.tailSet(start, false)) {
      if (change == period.to() || levelAt(change) != levelAt(start)) {
        levels.add(new Period(start, change, levelAt(start)));
        start = change;
      }
    }
    return levels;
  }

  /** NaN before a gauge's first sample. */
  double levelAt(long second) {
    Map.Entry<Long, List<Double>> latest = seconds.floorEntry(second);
    if (kind != Kind.GAUGE && (latest == null || latest.getKey() != second)) {
      return 0;
    }
    return latest == null ? Double.NaN : latest.getValue().get(latest.getValue().size() - 1);
  }
}
