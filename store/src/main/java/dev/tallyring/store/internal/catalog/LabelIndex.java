package dev.tallyring.store.internal.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds series by the values of a label. A label is indexed when it is first asked about, with a
 * bitmap for each value. One with very many values is scanned instead: its bitmaps would take
 * several times the memory of the keys. Thread-safe.
 */
public final class LabelIndex {
  private static final int MAX_INDEXED_VALUES = 16_384;

  /** Long values are fewer still: their keys may take about this much together. */
  private static final int MAX_INDEXED_BYTES = 4 << 20;

  /** The index starts anew past this many bitmaps, which take some 15 MB. */
  private static final int MAX_BITMAPS = 65_536;

  /** Whether a label has few values is first tried on this many series, which spares an index. */
  private static final int PROBED_SERIES = 512;

  /** The series that have each label, for the series seen so far. */
  private static final class Names {
    final RoaringBitmap seen = new RoaringBitmap();
    final Map<String, RoaringBitmap> byName = new HashMap<>();
  }

  /** The series of each value, for the series seen so far. */
  private static final class Postings {
    final RoaringBitmap seen = new RoaringBitmap();
    final Map<String, RoaringBitmap> byValue = new HashMap<>();
    boolean tooManyValues;
    @Nullable Grouping last;
  }

  /**
   * Some series, split by a label. It is never stale, since an id keeps its labels. Dashboards ask
   * for the same one again and again, and sorting thousands of values takes a while.
   */
  private record Grouping(RoaringBitmap series, SortedMap<String, RoaringBitmap> groups) {}

  private final Catalog catalog;

  @GuardedBy("this")
  private final Int2ObjectHashMap<Map<String, Postings>> byMetric = new Int2ObjectHashMap<>();

  @GuardedBy("this")
  private final Int2ObjectHashMap<Names> namesByMetric = new Int2ObjectHashMap<>();

  @GuardedBy("this")
  private int bitmaps;

  LabelIndex(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Those of {@code series} whose {@code label} is {@code value}. */
  public synchronized RoaringBitmap find(
      int metric, RoaringBitmap series, String label, String value) {
    Map<String, RoaringBitmap> byName = byName(metric, series);
    RoaringBitmap labelled = byName.get(label);
    if (labelled == null || !RoaringBitmap.intersects(labelled, series)) {
      return value.isEmpty() ? series : new RoaringBitmap();
    }
    if (value.isEmpty()) {
      return RoaringBitmap.andNot(series, labelled);
    }
    RoaringBitmap candidates = RoaringBitmap.and(series, labelled);
    Postings postings = postings(metric, candidates, label);
    if (!postings.tooManyValues) {
      return RoaringBitmap.and(postings.byValue.getOrDefault(value, new RoaringBitmap()), series);
    }
    // A series with no other label has a key to look up. The others must be scanned.
    RoaringBitmap mixed = new RoaringBitmap();
    byName.forEach(
        (name, having) -> {
          if (!name.equals(label)) {
            mixed.or(having);
          }
        });
    RoaringBitmap found =
        filter(metric, RoaringBitmap.and(mixed, candidates), label, value::equals);
    try {
      int only = catalog.find(SeriesKey.of(metric, new TreeMap<>(Map.of(label, value))));
      if (series.contains(only)) {
        found.add(only);
      }
    } catch (IllegalArgumentException e) {
      // No series has a value past the limits.
    }
    return found;
  }

  /** Those of {@code series} whose value of {@code label} passes {@code test}. */
  public RoaringBitmap filter(
      int metric, RoaringBitmap series, String label, Predicate<String> test) {
    RoaringBitmap passed = new RoaringBitmap();
    Map<String, RoaringBitmap> groups = indexed(metric, series, label);
    if (groups == null) {
      byte[] name = SeriesKey.utf8(label);
      series.forEach(
          (int id) -> {
            if (test.test(SeriesKey.value(catalog.key(id), name))) {
              passed.add(id);
            }
          });
      return passed;
    }
    for (Map.Entry<String, RoaringBitmap> group : groups.entrySet()) {
      if (test.test(group.getKey())) {
        passed.or(group.getValue());
      }
    }
    return passed;
  }

  /** {@code series}, split by their value of {@code label}. Do not change the groups. */
  public SortedMap<String, RoaringBitmap> group(int metric, RoaringBitmap series, String label) {
    SortedMap<String, RoaringBitmap> sorted = sorted(metric, series, label);
    if (sorted != null) {
      return sorted;
    }
    Map<String, RoaringBitmap> groups = new HashMap<>();
    addValues(series, label, groups, Integer.MAX_VALUE);
    return new TreeMap<>(groups);
  }

  /** As {@link #group}, for just some values. */
  public Map<String, RoaringBitmap> groupsOf(
      int metric, RoaringBitmap series, String label, Set<String> values) {
    return values.isEmpty()
        ? Map.of()
        : group(metric, filter(metric, series, label, values::contains), label);
  }

  /** As {@link #group}, or null if that would make more than {@code maxGroups}. */
  public @Nullable Map<String, RoaringBitmap> groupIfFew(
      int metric, RoaringBitmap series, String label, int maxGroups) {
    Map<String, RoaringBitmap> groups = new HashMap<>();
    if (!addValues(series.limit(PROBED_SERIES), label, groups, maxGroups)) {
      return null;
    }
    if (series.getCardinality() > PROBED_SERIES) {
      groups = indexed(metric, series, label);
    }
    if (groups == null) {
      groups = new HashMap<>();
      addValues(series, label, groups, maxGroups);
    }
    return groups.size() > maxGroups ? null : groups;
  }

  /** The names of the labels that any of {@code series} has. */
  public synchronized SortedSet<String> names(int metric, RoaringBitmap series) {
    SortedSet<String> names = new TreeSet<>();
    for (Map.Entry<String, RoaringBitmap> name : byName(metric, series).entrySet()) {
      if (RoaringBitmap.intersects(name.getValue(), series)) {
        names.add(name.getKey());
      }
    }
    return names;
  }

  /** The series that have each label, brought up to date for {@code series}. */
  @GuardedBy("this")
  private Map<String, RoaringBitmap> byName(int metric, RoaringBitmap series) {
    makeRoom();
    Names names = namesByMetric.computeIfAbsent(metric, unused -> new Names());
    if (!names.seen.contains(series)) {
      int before = names.byName.size();
      LabelPresence.add(
          catalog,
          metric,
          RoaringBitmap.andNot(series, names.seen),
          names.byName,
          Integer.MAX_VALUE);
      names.seen.or(series);
      bitmaps += names.byName.size() - before + (before == 0 ? 1 : 0);
    }
    return names.byName;
  }

  @GuardedBy("this")
  private void makeRoom() {
    if (bitmaps > MAX_BITMAPS) {
      byMetric.clear();
      namesByMetric.clear();
      bitmaps = 0;
    }
  }

  /** As {@link #indexed}, in order, and kept for the next asking. */
  private synchronized @Nullable SortedMap<String, RoaringBitmap> sorted(
      int metric, RoaringBitmap series, String label) {
    Grouping last = postings(metric, label).last;
    if (last != null && last.series.equals(series)) {
      return last.groups;
    }
    Map<String, RoaringBitmap> groups = indexed(metric, series, label);
    if (groups == null) {
      return null;
    }
    Grouping next =
        new Grouping(series.clone(), Collections.unmodifiableSortedMap(new TreeMap<>(groups)));
    Postings postings = postings(metric, label);
    bitmaps += groups.size() - (postings.last == null ? 0 : postings.last.groups.size());
    postings.last = next;
    return next.groups;
  }

  /** The groups of {@code series} by the index, or null where a scan is the better way. */
  private synchronized @Nullable Map<String, RoaringBitmap> indexed(
      int metric, RoaringBitmap series, String label) {
    Postings postings = postings(metric, series, label);
    if (postings.tooManyValues || postings.byValue.size() > series.getCardinality()) {
      return null;
    }
    Map<String, RoaringBitmap> groups = new HashMap<>();
    for (Map.Entry<String, RoaringBitmap> value : postings.byValue.entrySet()) {
      RoaringBitmap group = RoaringBitmap.and(value.getValue(), series);
      if (!group.isEmpty()) {
        groups.put(value.getKey(), group);
      }
    }
    return groups;
  }

  /** The postings of a label, brought up to date for {@code series}. */
  @GuardedBy("this")
  private Postings postings(int metric, RoaringBitmap series, String label) {
    Postings postings = postings(metric, label);
    if (postings.seen.contains(series)) {
      return postings;
    }
    RoaringBitmap unseen = RoaringBitmap.andNot(series, postings.seen);
    postings.seen.or(unseen);
    bitmaps -= postings.byValue.size();
    if (!postings.tooManyValues
        && !addValues(unseen, label, postings.byValue, maxIndexedValues(unseen))) {
      postings.tooManyValues = true;
      postings.byValue.clear();
    }
    bitmaps += postings.byValue.size();

    return postings;
  }

  private int maxIndexedValues(RoaringBitmap series) {
    return Math.min(MAX_INDEXED_VALUES, MAX_INDEXED_BYTES / catalog.key(series.first()).length);
  }

  @GuardedBy("this")
  private Postings postings(int metric, String label) {
    makeRoom();
    Postings postings = byMetric.getOrDefault(metric, Map.of()).get(label);
    if (postings == null) {
      bitmaps += 2;
      postings = new Postings();
      byMetric.computeIfAbsent(metric, unused -> new HashMap<>()).put(label, postings);
    }
    return postings;
  }

  /** Adds each series to the group of its value, and gives up past {@code maxGroups}. */
  private boolean addValues(
      RoaringBitmap series, String label, Map<String, RoaringBitmap> groups, int maxGroups) {
    byte[] name = SeriesKey.utf8(label);
    for (IntIterator each = series.getIntIterator(); each.hasNext(); ) {
      int id = each.next();
      String value = SeriesKey.value(catalog.key(id), name);
      groups.computeIfAbsent(value, unused -> new RoaringBitmap()).add(id);
      if (groups.size() > maxGroups) {
        return false;
      }
    }
    return true;
  }
}
