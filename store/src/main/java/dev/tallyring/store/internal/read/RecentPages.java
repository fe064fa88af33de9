package dev.tallyring.store.internal.read;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.tiers.LayerReader.Stored;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The pages of a {@link ReadCache} that were used last. A page is decoded only when it is asked for
 * again, so a read that is made once pays for no more than it wants. Thread-safe.
 *
 * @param <T> a decoded page, which nobody changes
 */
final class RecentPages<T> {
  private record Key(ByteSource file, long series, long startSecond) {
    // A record's own two cost a short process tens of milliseconds to set up.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that
          && file.equals(that.file)
          && series == that.series
          && startSecond == that.startSecond;
    }

    @Override
    public int hashCode() {
      return Long.hashCode((file.hashCode() * 31L + series) * 31 + startSecond);
    }
  }

  private static final class Slot<T> {
    volatile @Nullable T page;
  }

  private final int capacity;

  /** From the least recently used on. */
  @GuardedBy("this")
  private final Map<Key, Slot<T>> slots = new LinkedHashMap<>(16, 0.75f, true);

  RecentPages(int capacity) {
    this.capacity = capacity;
  }

  /**
   * The page of {@code source} that starts at a second, or null if the caller must read by itself.
   */
  @Nullable T get(Stored source, long startSecond, Supplier<T> decoder) {
    Slot<T> slot = slotIfKnown(new Key(source.segment().bytes(), source.key(), startSecond));
    if (slot == null) {
      return null;
    }
    if (slot.page == null) {
      try {
        slot.page = decoder.get();
      } catch (DamageException e) {
        return null; // The part that is wanted may be whole. If not, its own read says so.
      }
    }
    return slot.page;
  }

  private synchronized @Nullable Slot<T> slotIfKnown(Key key) {
    Slot<T> slot = slots.get(key);
    if (slot == null) {
      slots.put(key, new Slot<>());
      if (slots.size() > capacity) {
        slots.remove(slots.keySet().iterator().next());
      }
    }
    return slot;
  }
}
