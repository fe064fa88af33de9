package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.tiers.Inventory;
import dev.tallyring.store.internal.tiers.Layers;
import dev.tallyring.store.internal.tiers.Rings;
import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * A store at one moment, journals included. Immutable; read it while its contents are retained.
 *
 * @param inventory of segments and journals together
 * @param fresh the runs in the journals
 * @param freshFootprint of the journals; do not change it
 */
public record View(
    Contents contents,
    Catalog catalog,
    Layers layers,
    Inventory inventory,
    List<SortedRun> fresh,
    Footprint freshFootprint) {

  /** The metrics and series in the journals. */
  public RoaringBitmap freshIds() {
    return freshFootprint.ids();
  }

  /** Copies what it needs of {@code tails}, which may then grow on. */
  public static View of(Contents contents, Catalog catalog, List<Tail> tails) {
    List<SortedRun> runs = new ArrayList<>();
    Footprint footprint = new Footprint();
    for (Tail tail : tails) {
      runs.addAll(tail.runs());
      footprint.add(tail.footprint());
    }
    Rings rings = contents.rings().with(contents.rings().losses().plusDropped(footprint.dropped()));
    Inventory sealed = contents.checkpoint().inventory();
    return new View(
        contents,
        catalog,
        Layers.of(rings, runs, footprint),
        runs.isEmpty() ? sealed : sealed.plus(footprint),
        runs,
        footprint);
  }
}
