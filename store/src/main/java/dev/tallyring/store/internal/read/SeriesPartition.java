package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Columns of a {@link SeriesSelection}'s metric that are read in one scan. */
final class SeriesPartition implements Partition {
  /** The groups of the parts at these indexes. */
  private record Scan(BitSet parts, SeriesGroups groups) {}

  private final SeriesSelection whole;
  private final List<SeriesColumn> columns;
  private final ReadCache cache;

  /** The parts that have series. One with the whole metric must be read alone, and then is. */
  private final BitSet filled = new BitSet();

  /** Readers ask for the same parts again and again, and indexing their series takes a while. */
  private volatile @Nullable Scan last;

  SeriesPartition(SeriesSelection whole, List<SeriesColumn> columns, ReadCache cache) {
    this.whole = whole;
    this.columns = columns;
    this.cache = cache;
    for (int part = 0; part < columns.size(); part++) {
      filled.set(part, columns.get(part).first() <= columns.get(part).last());
    }
    if (!filled.isEmpty()) {
      scanOf(filled);
    }
  }

  @Override
  public List<Buckets> read(Tier tier, long fromSecond, long toSecond, Detail detail) {
    return read(tier, fromSecond, toSecond, detail, filled);
  }

  @Override
  public List<Buckets> read(
      Tier tier, long fromSecond, long toSecond, Detail detail, BitSet wanted) {
    Buckets[] all = new Buckets[columns.size()];
    Arrays.fill(all, whole.read(tier, fromSecond, fromSecond, detail));
    BitSet parts = (BitSet) filled.clone();
    parts.and(wanted);
    if (!parts.isEmpty()) {
      int part = -1;
      for (Buckets rows : whole.read(scanOf(parts).groups(), tier, fromSecond, toSecond, detail)) {
        part = parts.nextSetBit(part + 1);
        all[part] = rows;
      }
    }
    return List.of(all);
  }

  private Scan scanOf(BitSet parts) {
    Scan scan = last;
    if (scan == null || !scan.parts().equals(parts)) {
      List<SeriesColumn> some = new ArrayList<>(parts.cardinality());
      parts.stream().forEach(part -> some.add(columns.get(part)));
      scan = new Scan(parts, cache.groups(some));
      last = scan;
    }
    return scan;
  }
}
