package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.formats.internal.sample.Totals;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The running total or histogram of one series, as its receiver knows it.
 *
 * <p>It is what the store holds before the cursor, plus what has left the store since it was sent.
 * Say 100 were sent, and then 30 expire: the total stays 100, of which 30 are gone. If 5 then
 * arrive late, the store holds 75 where 70 are expected, and the total becomes 105.
 */
final class SentTotal {
  final long key;
  final Totals totals = new Totals();
  final SampleSchedule schedule = new SampleSchedule();

  /** The part of {@link #totals} that the store no longer holds. */
  final Totals gone = new Totals();

  /** The labels at the receiver. They are known only while the series is sampled in silences. */
  @Nullable SortedMap<String, String> labels;

  SentTotal(long key) {
    this.key = key;
  }

  /** A series' key, from its labels in the store: FNV-1a, so that state files stay small. */
  static long keyOf(SortedMap<String, String> storedLabels) {
    long hash = 0xcbf29ce484222325L;
    for (var label : storedLabels.entrySet()) {
      hash = mix(mix(hash, label.getKey()), label.getValue());
    }
    return hash;
  }

  /** Whether the store, holding this before the cursor, has more than was counted. */
  boolean isBehind(Totals stored) {
    for (int slot = 0; slot < stored.slots(); slot++) {
      if (surplus(stored, slot) > 0) {
        return true;
      }
    }
    return false;
  }

  /** Takes in what the store holds before the cursor, and returns whether anything changed. */
  boolean reconcile(Totals stored) {
    boolean grew = isBehind(stored);
    boolean changed = false;
    for (int slot = Math.max(stored.slots(), totals.slots()) - 1; slot >= 0; slot--) {
      long surplus = surplus(stored, slot);
      if (surplus != 0) {
        (surplus > 0 ? totals : gone).add(slot, Math.abs(surplus));
        changed = true;
      }
    }
    // Only then, since sums of doubles also differ by their order.
    double sumSurplus = changed ? stored.sampleSum - (totals.sampleSum - gone.sampleSum) : 0;
    if (grew && !(sumSurplus < 0)) {
      totals.sampleSum += sumSurplus;
    } else {
      gone.sampleSum -= sumSurplus;
    }
    return changed;
  }

  private long surplus(Totals stored, int slot) {
    return stored.count(slot) - (totals.count(slot) - gone.count(slot));
  }

  private static long mix(long seed, String text) {
    long hash = (seed ^ (0x1_0000 + text.length())) * 0x100000001b3L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }
}
