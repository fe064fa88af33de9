package dev.tallyring.store.internal.read;

import dev.tallyring.store.Coverage;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.state.View;
import dev.tallyring.store.internal.tiers.Segment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Works out what the tiers of a view hold. For one thread at a time. */
final class Coverages {
  private final View view;
  private final Map<Segment, Map<Integer, Long>> bytesByMetric = new HashMap<>();

  Coverages(View view) {
    this.view = view;
  }

  List<Coverage> ofStore() {
    return Arrays.stream(Tier.values())
        .map(
            tier ->
                describe(
                    tier, view.inventory().extents().keySet(), segment -> segment.ref().bytes()))
        .toList();
  }

  List<Coverage> of(int metric) {
    return Arrays.stream(Tier.values())
        .map(tier -> describe(tier, Set.of(metric), segment -> bytesOf(metric, segment)))
        .toList();
  }

  private long bytesOf(int metric, Segment segment) {
    return segment.area().metrics().contains(metric)
        ? bytesByMetric.computeIfAbsent(segment, Segment::bytesByMetric).getOrDefault(metric, 0L)
        : 0;
  }

  private Coverage describe(Tier tier, Set<Integer> metrics, ToLongFunction<Segment> bytesOf) {
    TimeSet windows =
        metrics.stream()
            .map(metric -> view.layers().ofMetric(metric).windows(tier))
            .reduce(TimeSet.NONE, TimeSet::plus);
    long[] sizes =
        view.layers().rings().segments(tier).stream()
            .mapToLong(bytesOf)
            .filter(bytes -> bytes > 0)
            .toArray();
    long bytes = Arrays.stream(sizes).sum();
    return windows.isEmpty()
        ? new Coverage(tier, 0, 0, sizes.length, bytes)
        : new Coverage(tier, windows.start(), windows.end(), sizes.length, bytes);
  }
}
