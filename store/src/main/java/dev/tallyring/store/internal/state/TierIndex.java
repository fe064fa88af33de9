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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.roaringbitmap.RoaringBitmap;

/**
 * {@link Rings} as the manifest has them. Immutable.
 *
 * <p>Each commit writes all of it but changes little, and sparse metrics make it long: it has each
 * window that each of them holds. So an index passes its {@link Encoder} on to the next.
 */
public final class TierIndex {
  private final Map<Integer, TierState> states;
  private final List<Segment.Ref> segments;
  private final Losses losses;
  private final Encoder encoder;

  TierIndex(Map<Integer, TierState> states, List<Segment.Ref> segments, Losses losses) {
    this(states, segments, losses, new Encoder());
  }

  private TierIndex(
      Map<Integer, TierState> states, List<Segment.Ref> segments, Losses losses, Encoder encoder) {
    this.states = states;
    this.segments = segments;
    this.losses = losses;
    this.encoder = encoder;
  }

  static TierIndex empty() {
    return new TierIndex(Map.of(), List.of(), Losses.NONE);
  }

  /** The index of the commit after this one's. */
  public TierIndex next(Rings rings) {
    List<Segment.Ref> refs = rings.segments().stream().map(Segment::ref).toList();
    return new TierIndex(rings.states(), refs, rings.losses(), encoder);
  }

  /** By the metric's id. */
  public Map<Integer, TierState> states() {
    return states;
  }

  public List<Segment.Ref> segments() {
    return segments;
  }

  public Losses losses() {
    return losses;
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
    encoder.write(this, out);
  }

  /** Keeps the bytes of the states and segments that it wrote last, and encodes only the others. */
  private static final class Encoder {
    private int[] metrics = {};
    private IdentityHashMap<TierState, byte[]> states = new IdentityHashMap<>();
    private IdentityHashMap<Segment.Ref, byte[]> segments = new IdentityHashMap<>();

    synchronized void write(TierIndex index, ByteWriter out) {
      int[] ids = index.states.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
      if (!Arrays.equals(metrics, ids)) {
        // A segment names metrics by their places among all.
        segments.clear();
      }
      metrics = ids;
      List<TierState> ordered = Arrays.stream(ids).mapToObj(index.states::get).toList();
      states = encoded(ordered, states, TierState::write);
      segments = encoded(index.segments, segments, (ref, bytes) -> writeSegment(ref, ids, bytes));

      out.putVarint(ids.length);
      for (int i = 0; i < ids.length; i++) {
        byte[] state = Objects.requireNonNull(states.get(ordered.get(i)));
        out.putVarint(ids[i]).put(state, state.length);
      }
      out.putVarint(index.segments.size());
      for (Segment.Ref ref : index.segments) {
        byte[] segment = Objects.requireNonNull(segments.get(ref));
        out.put(segment, segment.length);
      }
      index.losses.write(out);
    }

    private static <T> IdentityHashMap<T, byte[]> encoded(
        List<T> parts, IdentityHashMap<T, byte[]> known, BiConsumer<T, ByteWriter> writer) {
      IdentityHashMap<T, byte[]> all = new IdentityHashMap<>(parts.size());
      for (T part : parts) {
        byte[] bytes = known.get(part);
        if (bytes == null) {
          ByteWriter fresh = new ByteWriter();
          writer.accept(part, fresh);
          bytes = fresh.toArray();
        }
        all.put(part, bytes);
      }
      return all;
    }
  }

  private static void writeSegment(Segment.Ref ref, int[] metrics, ByteWriter out) {
    int unit = ref.tier().bucketSeconds();
    out.putVarint(ref.tier().ordinal()).putVarint(ref.startSecond() / unit);
    out.putVarint((ref.endSecond() - ref.startSecond()) / unit);
    new FileRef(ref.number(), ref.bytes()).write(out);
    writeMetrics(ref.area().metrics(), metrics, out);
    writeMetrics(ref.deadMetrics(), metrics, out);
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
