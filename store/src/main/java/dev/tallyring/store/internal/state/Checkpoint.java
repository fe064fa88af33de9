package dev.tallyring.store.internal.state;

import dev.tallyring.store.Retention;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.tiers.TierState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** All that a store holds but for its journals: the part of the manifest that sealing replaces. */
public record Checkpoint(
    Retention retention,
    int maxSeries,
    FileRef catalog,
    FileRef notes,
    List<Segment.Ref> segments,
    TierState state,
    Inventory inventory) {

  public static Checkpoint empty(Retention retention, int maxSeries) {
    return new Checkpoint(
        retention,
        maxSeries,
        FileRef.NONE,
        FileRef.NONE,
        List.of(),
        TierState.NEW,
        Inventory.empty());
  }

  public Checkpoint withCatalog(FileRef other) {
    return new Checkpoint(retention, maxSeries, other, notes, segments, state, inventory);
  }

  static Checkpoint read(ByteReader in) {
    Retention retention = Retention.DEFAULT;
    for (Tier tier : Tier.values()) {
      try {
        retention = retention.with(tier, Duration.ofSeconds(in.getVarint()));
      } catch (IllegalArgumentException e) {
        throw in.damage("the retention is impossible");
      }
    }
    int maxSeries = (int) in.getAtMost(Integer.MAX_VALUE);
    FileRef catalog = FileRef.read(in);
    FileRef notes = FileRef.read(in);
    List<Segment.Ref> segments = new ArrayList<>();
    for (int count = in.getCount(); count > 0; count--) {
      Tier tier = in.getChoice(Tier.values());
      int window = (int) in.getAtMost(Snapshot.END_OF_TIME_SECOND / tier.segmentSeconds());
      FileRef file = FileRef.read(in);
      segments.add(new Segment.Ref(tier, window, file.number(), file.bytes()));
    }
    TierState state = TierState.read(in);
    Inventory inventory = Inventory.read(in);
    if (maxSeries == 0 || (!catalog.exists() && !inventory.ids().isEmpty())) {
      throw in.damage("it has no place for its series");
    }
    return new Checkpoint(retention, maxSeries, catalog, notes, segments, state, inventory);
  }

  void write(ByteWriter out) {
    for (Tier tier : Tier.values()) {
      out.putVarint(retention.of(tier).toSeconds());
    }
    out.putVarint(maxSeries);
    catalog.write(out);
    notes.write(out);
    out.putVarint(segments.size());
    for (Segment.Ref segment : segments) {
      out.putVarint(segment.tier().ordinal()).putVarint(segment.window());
      out.putVarint(segment.number()).putVarint(segment.bytes());
    }
    state.write(out);
    inventory.write(out);
  }
}
