package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Every write, in a list: what a store would answer if it forgot nothing. */
final class Model {
  /** One call. Each kind has one metric, named after it, whose series differ in the label "s". */
  record Write(Kind kind, String series, long millis, long endMillis, long amount, double sample) {
    void recordIn(Store store) {
      switch (kind) {
        case COUNTER -> store.counter("counter", "s", series).addAt(millis, amount);
        case GAUGE -> store.gauge("gauge", "s", series).recordAt(millis, sample);
        case SPAN -> store.spans("span", "s", series).addAt(millis, endMillis, amount);
      }
    }

    void addTo(BulkLoad.Batch batch) {
      BulkLoad.Series handle = batch.series(kind.toString(), kind, Map.of("s", series));
      switch (kind) {
        case COUNTER -> handle.add(millis, amount);
        case GAUGE -> handle.record(millis, sample);
        case SPAN -> handle.addSpan(millis, endMillis, amount);
      }
    }

    long fromSecond() {
      return (kind == Kind.SPAN ? millis + 999 : millis) / 1000;
    }

    long toSecond() {
      return kind == Kind.SPAN ? (endMillis + 999) / 1000 : fromSecond() + 1;
    }
  }

  private final List<Write> writes = new ArrayList<>();

  private final Set<Write> inFormat1 = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Notes that the writes so far were stored in format 1, and so have no histograms. */
  Model storedInFormat1() {
    inFormat1.addAll(writes);
    return this;
  }

  void add(Write write) {
    if (write.fromSecond() < write.toSecond()) {
      writes.add(write);
    }
  }

  void delete(Kind kind, String series, long fromSecond, long toSecond) {
    List<Write> before = List.copyOf(writes);
    writes.clear();
    for (Write w : before) {
      if (w.kind != kind
          || !w.series.equals(series)
          || w.toSecond() <= fromSecond
          || w.fromSecond() >= toSecond) {
        writes.add(w);
      } else if (kind == Kind.SPAN) {
        add(new Write(kind, series, w.millis, fromSecond * 1000, w.amount, 0));
        add(new Write(kind, series, toSecond * 1000, w.endMillis, w.amount, 0));
      }
    }
  }

  /** Checks every bucket of every tier, for each series, each metric and a pair of series. */
  void check(Snapshot snapshot) {
    for (Kind kind : Kind.values()) {
      Set<String> names = new TreeSet<>();
      writes.stream().filter(w -> w.kind == kind).forEach(w -> names.add(w.series));
      Selection all = snapshot.select(kind.toString()).orElse(null);
      assertThat(all == null ? Set.of() : all.groupBy("s").keySet()).isEqualTo(names);
      if (all == null) {
        continue;
      }
      List<Write> whole = matching(kind, name -> true);
      assertThat(all.metric().firstSecond())
          .isEqualTo(whole.stream().mapToLong(Write::fromSecond).min().orElseThrow());
      assertThat(all.metric().lastSecond() + 1)
          .isEqualTo(whole.stream().mapToLong(Write::toSecond).max().orElseThrow());
      check(all, whole, true);
      for (String name : names) {
        check(all.where("s", name), matching(kind, name::equals), true);
      }
      Predicate<String> pair = Set.of("a", "b")::contains;
      check(all.where("s", pair), matching(kind, pair), false);
    }
  }

  private List<Write> matching(Kind kind, Predicate<String> series) {
    return writes.stream().filter(w -> w.kind == kind && series.test(w.series)).toList();
  }

  private void check(Selection selection, List<Write> writes, boolean hasOwnPeaks) {
    boolean gauge = selection.metric().kind() == Kind.GAUGE;
    NavigableMap<Long, Long> seconds = new TreeMap<>();
    for (Write w : writes) {
      for (long second = w.fromSecond(); second < w.toSecond(); second++) {
        seconds.merge(second, w.amount, Long::sum);
      }
    }
    long[] busy = seconds.keySet().stream().mapToLong(Long::longValue).toArray();
    long[] days = buckets(busy, Tier.DAY, selection);
    for (Tier tier : Tier.values()) {
      long length = tier.bucketSeconds();
      LongStream.Builder found = LongStream.builder();
      for (long day : days) {
        Buckets rows = selection.read(tier, day, day + Tier.DAY.bucketSeconds(), Detail.HISTOGRAMS);
        for (int row = 0; row < rows.size(); row++) {
          long start = rows.startSecond(row);
          long end = rows.endSecond(row);
          for (long bucket = start; bucket < end; bucket += length) {
            found.add(bucket);
          }
          if (gauge) {
            checkSamples(rows, row, writes);
          } else {
            boolean kept = selection.resolutionAt(start).endSecond() >= end;
            kept &= selection.resolutionAt(start).finest() == Tier.SECOND;
            checkLevels(rows, row, seconds.subMap(start, true, end, false), kept && hasOwnPeaks);
            long peak = rows.maxAtSecond(row);
            assertThat(selection.knownAt(peak)).isLessThanOrEqualTo(seconds.get(peak));
          }
        }
      }
      assertThat(found.build().toArray())
          .as("the %ss with data", tier)
          .isEqualTo(buckets(busy, tier, selection));
    }
  }

  /** The starts of the buckets that hold any of some ascending seconds, where the tier is kept. */
  private static long[] buckets(long[] seconds, Tier tier, Selection selection) {
    LongStream.Builder starts = LongStream.builder();
    Resolution kept = selection.resolutionAt(0);
    long endSecond = 0;
    for (long second : seconds) {
      if (second >= kept.endSecond()) {
        kept = selection.resolutionAt(second);
      }
      if (second >= endSecond && kept.finest().compareTo(tier) <= 0) {
        starts.add(tier.floor(second));
        endSecond = tier.floor(second) + tier.bucketSeconds();
      }
    }
    return starts.build().toArray();
  }

  static void checkLevels(
      Buckets rows, int row, NavigableMap<Long, Long> seconds, boolean mustBeExact) {
    var truth = seconds.values().stream().mapToLong(Long::longValue).summaryStatistics();
    assertThat(rows.sum(row)).isEqualTo(truth.getSum());
    assertThat(rows.firstSecond(row)).isEqualTo(seconds.firstKey());
    assertThat(rows.lastSecond(row)).isEqualTo(seconds.lastKey());
    assertThat(seconds.get(rows.maxAtSecond(row))).isGreaterThanOrEqualTo(rows.max(row));
    assertThat(rows.maxBound(row)).isGreaterThanOrEqualTo(truth.getMax());
    assertThat(rows.isExact(row) || !mustBeExact).isTrue();
    if (rows.isExact(row)) {
      assertThat(rows.count(row)).isEqualTo(truth.getCount());
      assertThat(rows.min(row)).isEqualTo(truth.getMin());
      assertThat(rows.isPeakExact(row)).isTrue();
    }
    if (rows.isPeakExact(row)) {
      long at = seconds.firstKey();
      while (seconds.get(at) != truth.getMax()) {
        at = seconds.higherKey(at);
      }
      long until = at;
      while (seconds.getOrDefault(until, 0L) == truth.getMax()) {
        until++;
      }
      assertThat(List.of(rows.max(row), rows.maxAtSecond(row), rows.maxSeconds(row)))
          .isEqualTo(List.of(truth.getMax(), at, until - at));
    }
  }

  private void checkSamples(Buckets rows, int row, List<Write> writes) {
    List<Write> samples =
        writes.stream()
            .filter(w -> w.fromSecond() >= rows.startSecond(row))
            .filter(w -> w.fromSecond() < rows.endSecond(row))
            .sorted(Comparator.comparingLong(Write::millis))
            .toList();
    var truth = samples.stream().mapToDouble(Write::sample).summaryStatistics();
    Write highest = samples.stream().filter(w -> w.sample == truth.getMax()).findFirst().get();
    assertThat(rows.count(row)).isEqualTo(truth.getCount());
    assertThat(rows.sampleSum(row)).isEqualTo(truth.getSum());
    assertThat(rows.sampleMin(row)).isEqualTo(truth.getMin());
    assertThat(rows.sampleMax(row)).isEqualTo(truth.getMax());
    assertThat(rows.maxAtSecond(row)).isEqualTo(highest.fromSecond());
    assertThat(rows.firstSample(row)).isEqualTo(samples.get(0).sample);
    assertThat(rows.lastSample(row)).isEqualTo(samples.get(samples.size() - 1).sample);
    if (samples.stream().anyMatch(inFormat1::contains)) {
      assertThat(rows.histogram(row).status()).isEqualTo(Histogram.Status.FORMAT_1);
    } else {
      Histograms.check(rows.histogram(row), samples.stream().mapToDouble(Write::sample).toArray());
    }
  }
}
