package dev.tallyring.store;

import java.util.BitSet;
import java.util.List;

/**
 * Parts of a {@link Selection} that are read together, in one pass over the files. Where there are
 * thousands of parts, that is many times as fast as reading each, and gives the same rows.
 *
 * <p>Expert API, which only Tallyring implements. Immutable, and valid until its {@link Snapshot}
 * closes. A read holds the rows of all parts at once, so keep its range short if they are many.
 */
public interface Partition {
  /** For each part, in their order, what {@link Selection#read(Tier, long, long, Detail)} gives. */
  List<Buckets> read(Tier tier, long fromSecond, long toSecond, Detail detail);

  /** As the other {@code read}, but parts whose index is not {@code wanted} get no rows. */
  List<Buckets> read(Tier tier, long fromSecond, long toSecond, Detail detail, BitSet wanted);
}
