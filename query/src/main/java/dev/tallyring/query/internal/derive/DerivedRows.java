package dev.tallyring.query.internal.derive;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Row;
import dev.tallyring.query.internal.aggregate.AggregateSpec;
import dev.tallyring.query.internal.aggregate.Measure;
import dev.tallyring.query.internal.aggregate.Statistic;
import dev.tallyring.query.internal.calendar.Grid;
import dev.tallyring.query.internal.calendar.Stride;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SeriesSource;
import dev.tallyring.query.internal.scan.TimeSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an aggregation with a {@link Derivation}. For one thread.
 *
 * <p>The groups are chosen first. Then up to four {@link Reading}s walk them side by side: the
 * selector and the one it is divided by, each now and earlier. A row is as exact as the least exact
 * of them.
 */
public final class DerivedRows implements Sequence<Row> {
  private static final Statistic SUM = new Statistic(Measure.SUM, 0);
  private static final Statistic COUNT = new Statistic(Measure.COUNT, 0);

  /** One period's readings, and the keys of its values. */
  private record Side(
      Reading part, @Nullable Reading whole, List<Aggregate<?>> keys, Aggregate<?> ratio) {}

  private final AggregateSpec spec;
  private final boolean skipsEmpty;
  private final Scope range;
  private final @Nullable Grid grid;
  private final Exactness choiceExactness;
  private final Exactness boundsExactness;
  private final Iterator<SeriesGroup> groups;
  private final List<Side> sides = new ArrayList<>();
  private final List<Reading> readings = new ArrayList<>();

  private @Nullable SeriesGroup group;
  private long start;

  /** {@code whole} is what the derivation's {@code per} has found, if it has one. */
  public DerivedRows(
      SeriesSource part,
      @Nullable SeriesSource whole,
      TimeSpec asked,
      List<String> keys,
      AggregateSpec spec,
      Derivation derivation) {
    this.spec = spec;
    skipsEmpty = derivation.skipsEmpty();
    // Errors have a shorter history than requests, and their ratio is about all of it.
    Scope first = part.scopes().apply(asked);
    Scope other = whole == null ? first : whole.scopes().apply(asked);
    TimeSpec time =
        Reading.between(
            asked, Math.min(first.from(), other.from()), Math.max(first.to(), other.to()));
    range = part.scopes().apply(time);
    grid = spec.step() == null ? null : range.grid(spec.step());

    List<SeriesGroup> wholeGroups =
        whole == null ? List.of() : SeriesGroup.split(whole.series(), keys).toList();
    GroupChoice choice = choose(part, GroupChoice.union(part, wholeGroups, keys), time, derivation);
    // The readings are given both bounds, so they know nothing of drops beyond an omitted one.
    boundsExactness = first.boundsExactness().and(other.boundsExactness());
    choiceExactness =
        derivation.top() > 0 ? choice.exactness().and(boundsExactness) : choice.exactness();
    groups = choice.groups().iterator();

    AggregateSpec sum = AggregateSpec.USUAL.withColumns(List.of(Aggregate.SUM), List.of(SUM));
    AggregateSpec own = spec;
    if (whole != null) {
      wholeGroups = GroupChoice.counterparts(choice.groups(), whole, wholeGroups, keys);
      own = spec.withColumns(with(spec.columns(), Aggregate.SUM), with(spec.statistics(), SUM));
    }
    for (int side = 0; side < (derivation.earlier() == null ? 1 : 2); side++) {
      Stride shift = side == 0 ? null : derivation.earlier();
      Reading reading = new Reading(part, choice.groups(), time, own, shift);
      Reading divisor = whole == null ? null : new Reading(whole, wholeGroups, time, sum, shift);
      readings.addAll(divisor == null ? List.of(reading) : List.of(reading, divisor));
      List<Aggregate<?>> names = new ArrayList<>(spec.columns());
      if (shift != null) {
        names.replaceAll(Aggregate::before);
      }
      sides.add(
          new Side(
              reading, divisor, names, shift == null ? Aggregate.RATIO : Aggregate.RATIO.before()));
    }
  }

  private GroupChoice choose(
      SeriesSource part, List<SeriesGroup> all, TimeSpec time, Derivation derivation) {
    boolean ownDataDecide = derivation.per() == null && derivation.earlier() == null;
    if (derivation.top() == 0 && !(skipsEmpty && ownDataDecide && grid != null)) {
      return new GroupChoice(all, Exactness.EXACT);
    }
    Statistic first = derivation.top() > 0 ? spec.statistics().get(0) : SUM;
    Aggregate<?> key = derivation.top() > 0 ? spec.columns().get(0) : Aggregate.SUM;
    AggregateSpec alone = AggregateSpec.USUAL.withColumns(List.of(key), List.of(first));
    if (spec.fills() && derivation.top() > 0) {
      alone = alone.withFill();
    }
    Reading reading = new Reading(part, all, time, alone, null);
    return derivation.top() > 0
        ? GroupChoice.top(derivation.top(), all, reading, first, range)
        : GroupChoice.withData(all, reading, range);
  }

  private static <T> List<T> with(List<T> items, T last) {
    List<T> longer = new ArrayList<>(items);
    longer.add(last);
    return longer;
  }

  @Override
  public @Nullable Row next() {
    while (true) {
      if (group == null || start == range.to()) {
        if (!groups.hasNext() || (grid != null && range.from() == range.to())) {
          return null;
        }
        group = groups.next();
        readings.forEach(Reading::nextGroup);
        start = range.from();
      }
      long from = start;
      start = spec.rowEnd(from, grid, range.to());
      boolean coversAll = from == range.from() && start == range.to();
      Exactness exactness = coversAll ? boundsExactness : Exactness.EXACT;
      boolean skipped = skipsEmpty && exactness == Exactness.EXACT;
      for (Reading reading : readings) {
        reading.moveTo(from, start);
        exactness = exactness.and(reading.exactness());
        skipped = skipped && reading.isKnownEmpty();
      }
      if (!skipped) {
        return row(group.labels(), from, exactness.and(choiceExactness));
      }
    }
  }

  private Row row(Map<String, String> labels, long from, Exactness ofReadings) {
    Exactness exactness = ofReadings;
    Map<Aggregate<?>, Object> values = new LinkedHashMap<>();
    for (int column = 0; column < spec.columns().size(); column++) {
      for (Side side : sides) {
        Object value = side.part.value(spec.statistics().get(column));
        if (value != null) {
          values.put(side.keys.get(column), value);
        }
      }
    }
    for (Side side : sides) {
      if (side.whole != null
          && side.whole.value(SUM) instanceof Number all
          && all.doubleValue() != 0) {
        // A gauge has no sum where it counts no samples, and where the sum has overflowed.
        double some =
            side.part.value(SUM) instanceof Number sum
                ? sum.doubleValue()
                : Long.valueOf(0).equals(side.part.value(COUNT)) ? 0 : Double.NaN;
        double ratio = some / all.doubleValue() + 0.0;
        if (Double.isFinite(ratio)) {
          values.put(side.ratio, ratio);
        } else {
          exactness = exactness.and(Exactness.OVERFLOW);
        }
      }
    }
    return new Row(
        labels,
        Instant.ofEpochSecond(from),
        Instant.ofEpochSecond(start),
        Collections.unmodifiableMap(values),
        exactness);
  }
}
