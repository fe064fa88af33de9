package dev.tallyring.store.internal.state;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.tiers.Area;
import dev.tallyring.store.internal.tiers.Losses;
import dev.tallyring.store.internal.tiers.Rings;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.tiers.TierState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.roaringbitmap.RoaringBitmap;

/**
 * {@link Rings} as the manifest has them.
 *
 * @param states by the metric's id
 */
public record TierIndex(Map<Integer, TierState> states, List<Segment.Ref> segments, Losses losses) {
  static final TierIndex EMPTY = new TierIndex(Map.of(), List.of(), Losses.NONE);

  public static TierIndex of(Rings rings) {
    return new TierIndex(
        rings.states(), rings.segments().stream().map(Segment::ref).toList(), rings.losses());
  }

  static TierIndex read(ByteReader in) {
    int[] metrics = new int[in.getCount()];
    Map<Integer, TierState> states = new HashMap<>();
    for (int i = 0; i < metrics.length; i++) {
      metrics[i] = (int) in.getAtMost(Integer.MAX_VALUE);
      states.put(metrics[i], TierState.read(in));
    }
    List<Segment.Ref> segments = new ArrayList<>();
    for (int count = in.getCount(); count > 0; count--) {
      Tier tier = in.getChoice(Tier.values());
      int unit = tier.bucketSeconds();
      long start = unit * in.getAtMost(Snapshot.END_OF_TIME_SECOND / unit - 1);
      long end = start + unit * in.getAtMost((Snapshot.END_OF_TIME_SECOND - start) / unit);
      FileRef file = FileRef.read(in);
      Area area = new Area(tier, start, end, readMetrics(in, metrics));
      segments.add(new Segment.Ref(area, file.number(), file.bytes(), readMetrics(in, metrics)));
    }
    return new TierIndex(states, segments, Losses.read(in));
  }

  void write(ByteWriter out) {
    int[] metrics = states.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    out.putVarint(metrics.length);
    for (int metric : metrics) {
      Objects.requireNonNull(states.get(metric)).write(out.putVarint(metric));
    }
    out.putVarint(segments.size());
    for (Segment.Ref ref : segments) {
      int unit = ref.tier().bucketSeconds();
      out.putVarint(ref.tier().ordinal()).putVarint(ref.startSecond() / unit);
      out.putVarint((ref.endSecond() - ref.startSecond()) / unit);
      new FileRef(ref.number(), ref.bytes()).write(out);
      writeMetrics(ref.area().metrics(), metrics, out);
      writeMetrics(ref.deadMetrics(), metrics, out);
    }
    losses.write(out);
  }

  /** As ranges of their places among all metrics: most segments have nearly all, or very few. */
  private static void writeMetrics(RoaringBitmap some, int[] all, ByteWriter out) {
    TimeSet.Builder places = new TimeSet.Builder();
    some.forEach(
        (int metric) -> {
          int place = Arrays.binarySearch(all, metric);
          if (place >= 0) {
            places.add(place, place + 1L);
          }
        });
    places.build().write(out, 1);
  }

  private static RoaringBitmap readMetrics(ByteReader in, int[] all) {
    TimeSet places = TimeSet.read(in, 1);
    if (!places.isEmpty() && places.end() > all.length) {
      throw in.damage("a segment is about an unknown metric");
    }
    RoaringBitmap some = new RoaringBitmap();
    for (int range = 0; range < places.ranges(); range++) {
      some.addN(all, (int) places.start(range), (int) (places.end(range) - places.start(range)));
    }
    return some;
  }
}
