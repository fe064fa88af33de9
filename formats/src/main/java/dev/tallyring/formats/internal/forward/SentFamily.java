package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.sample.Totals;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.agrona.collections.Long2ObjectHashMap;

/** The {@link SentTotal}s of one metric. */
final class SentFamily {
  static final long UNKNOWN = -1;

  /** A metric, and what its totals count: a kind, or a histogram with certain bounds. */
  record Id(String metric, String layout) {}

  final Id id;
  final Long2ObjectHashMap<SentTotal> byKey = new Long2ObjectHashMap<>();

  /** Those that are sampled in silences. */
  final Set<SentTotal> active = new LinkedHashSet<>();

  /** Those that the state file does not have as they are. */
  final Set<SentTotal> unsaved = new LinkedHashSet<>();

  /**
   * How much the whole metric held before the cursor when the totals last agreed with the store.
   * While it still does, nothing has come late or gone, and no series need be counted again.
   */
  long agreedAmount = UNKNOWN;

  SentFamily(Id id) {
    this.id = id;
  }

  /** Notes that the store holds nothing of these series any more. Their totals stay. */
  void forget(Collection<SentTotal> totals) {
    for (SentTotal total : totals) {
      if (total.reconcile(new Totals())) {
        unsaved.add(total);
      }
    }
  }

  SentTotal total(long key) {
    return byKey.computeIfAbsent(key, (long absent) -> new SentTotal(absent));
  }
}
