package dev.tallyring.formats.internal.dump;

import static dev.tallyring.formats.internal.dump.JsonObject.damaged;

import dev.tallyring.formats.internal.sample.OverflowPeriods;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;

/** Finds, spells and reads the periods from which data is missing. */
final class LostPeriods {
  record LostPeriod(long fromSecond, long toSecond) {}

  private LostPeriods() {}

  /** The stretches that are not complete, of a store or of a metric. */
  static List<LostPeriod> incomplete(LongFunction<Resolution> resolutionAt) {
    List<LostPeriod> periods = new ArrayList<>();
    for (long second = 0; second < Snapshot.END_OF_TIME_SECOND; ) {
      Resolution stretch = resolutionAt.apply(second);
      if (!stretch.complete()) {
        periods.add(new LostPeriod(second, stretch.endSecond()));
      }
      second = stretch.endSecond();
    }
    return periods;
  }

  /**
   * What a metric lost, and what these of its series may have lost to an overflow that is left out.
   */
  static List<LostPeriod> incomplete(Selection series, Selection wholeMetric) {
    List<LostPeriod> periods = incomplete(series::resolutionAt);
    if (series.size() < wholeMetric.size() && !OverflowPeriods.isAmong(series)) {
      new OverflowPeriods(wholeMetric)
          .periods()
          .forEach((from, to) -> periods.add(new LostPeriod(from, to)));
    }
    return periods;
  }

  /** In each incomplete stretch, from the first dropped event to the last. */
  static List<LostPeriod> dropped(Selection series) {
    List<LostPeriod> periods = new ArrayList<>();
    for (LostPeriod stretch : incomplete(series::resolutionAt)) {
      long from = stretch.fromSecond;
      long to = stretch.toSecond;
      if (series.hasDropped(from, to)) {
        periods.add(
            new LostPeriod(
                firstWhere(from, to, second -> series.hasDropped(from, second + 1)),
                firstWhere(from, to, second -> !series.hasDropped(second, to))));
      }
    }
    return periods;
  }

  static String json(List<LostPeriod> periods) {
    return periods.stream()
        .map(period -> "{\"from\":" + period.fromSecond + ",\"to\":" + period.toSecond + "}")
        .collect(Collectors.joining(",", "[", "]"));
  }

  /** The periods in a member of a line; none if it has no such member. */
  static List<LostPeriod> read(JsonObject line, String name) {
    List<LostPeriod> periods = new ArrayList<>();
    for (Object item : line.has(name) ? line.get(name, List.class) : List.of()) {
      if (!(item instanceof JsonObject period) || period.second("from") >= period.second("to")) {
        throw damaged("an incomplete stretch is not a range");
      }
      periods.add(new LostPeriod(period.second("from"), period.second("to")));
    }
    return periods;
  }

  /** The first second that passes a test which all later ones pass; {@code to} if none does. */
  private static long firstWhere(long from, long to, LongPredicate test) {
    long low = from;
    long high = to;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
