package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Selections that are read together. */
final class SeriesPartition implements Partition {
  private final List<Selection> parts;

  SeriesPartition(List<Selection> parts) {
    this.parts = List.copyOf(parts);
  }

  @Override
  public List<Buckets> read(Tier tier, long fromSecond, long toSecond, Detail detail) {
    BitSet all = new BitSet();
    all.set(0, parts.size());
    return read(tier, fromSecond, toSecond, detail, all);
  }

  @Override
  public List<Buckets> read(
      Tier tier, long fromSecond, long toSecond, Detail detail, BitSet wanted) {
    List<Buckets> rows = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      rows.add(parts.get(i).read(tier, fromSecond, wanted.get(i) ? toSecond : fromSecond, detail));
    }
    return rows;
  }
}
