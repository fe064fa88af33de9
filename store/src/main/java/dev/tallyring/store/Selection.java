package dev.tallyring.store;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Some series of one metric, read as one: added up for counters and spans, pooled for gauges.
 * Immutable, and valid until its {@link Snapshot} closes. A label that a series lacks has the empty
 * value.
 *
 * <p>Expert API, which only Tallyring implements: most programs want the query library.
 */
public interface Selection {
  /** The most buckets that one read may span. */
  int MAX_READ_BUCKETS = 86_400;

  /** The metric that these series belong to. */
  Metric metric();

  /**
   * How finely this metric keeps the time around {@code second}, and whether it lost data then.
   *
   * @param second from 0 to before {@link Snapshot#END_OF_TIME_SECOND}
   */
  Resolution resolutionAt(long second);

  /**
   * Whether this metric dropped events in a range, which is then not {@link Resolution#complete}.
   */
  boolean hasDropped(long fromSecond, long toSecond);

  /** What each tier holds of this metric, finest first. The bytes are its share of the files. */
  List<Coverage> coverage();

  /** How many series are selected; may be 0. */
  int size();

  /** The series whose {@code label} is {@code value}. */
  Selection where(String label, String value);

  /** The series whose value of {@code label} passes {@code test}. */
  Selection where(String label, Predicate<String> test);

  /** The names of the labels that these series have. */
  SortedSet<String> labelNames();

  /** These series, split by their value of {@code label}. */
  SortedMap<String, Selection> groupBy(String label);

  /** Each series as a selection of its own, made as the stream is read, oldest series first. */
  Stream<Selection> series();

  /**
   * The labels of the one series selected.
   *
   * @throws IllegalStateException unless {@link #size} is 1
   */
  SortedMap<String, String> labels();

  /**
   * The buckets of {@code tier} that hold data and start in a range, in time order. Stretches where
   * {@link #resolutionAt the tier is no longer kept} have none.
   *
   * <p>Counters and spans have exact peaks at every tier for one series, for a whole metric, and
   * for one value of a label that has at most 100. For other selections, see {@link
   * Buckets#isPeakExact}; their {@link Tier#SECOND} is always exact.
   *
   * @param fromSecond a bucket edge
   * @param toSecond a bucket edge, at most {@link #MAX_READ_BUCKETS} buckets later
   */
  Buckets read(Tier tier, long fromSecond, long toSecond);

  /** As the other {@code read}, with more or less than {@link Detail#SUMMARIES}. */
  Buckets read(Tier tier, long fromSecond, long toSecond, Detail detail);

  /**
   * Gets ready to read parts of these series together, such as those that {@link #groupBy} gives.
   *
   * @throws IllegalArgumentException if a part is of another metric or snapshot, or two overlap
   */
  Partition partition(List<Selection> parts);

  /**
   * Hands over each series that has data in a range, oldest series first, with what {@link
   * #read(Tier, long, long, Detail)} gives for it. Series without data there cost next to nothing.
   */
  void forEachSeries(
      Tier tier,
      long fromSecond,
      long toSecond,
      Detail detail,
      BiConsumer<Selection, Buckets> sink);

  /**
   * Fills {@code into[0, count)} with the value of each second of a counter or span: the fastest
   * way to read them. Seconds that are silent, or no longer kept, are 0.
   *
   * @param count at most {@link #MAX_READ_BUCKETS}
   */
  void readSeconds(long fromSecond, int count, long[] into);

  /**
   * What one second of a counter or span is known to have held at least. That is its true value if
   * the second is kept, or if it is the exact peak of its bucket for the whole metric: the store
   * remembers each series' share of that.
   */
  long knownAt(long second);

  /**
   * Hands over all that is known of these series, each period at its finest tier. {@link
   * BulkLoad.Batch#restore Restored} into an empty store, the entries give the same answers, but
   * for the peaks that need {@linkplain #dumpWithRollUps roll-ups}. The stretches that are not
   * {@link Resolution#complete} must be carried over apart.
   */
  void dump(Consumer<Entry> sink);

  /**
   * As {@link #dump}, and with the roll-ups that keep the peaks of a label's values exact where the
   * seconds have expired. Such an entry is a {@linkplain Entry#total total} that has one label.
   */
  void dumpWithRollUps(Consumer<Entry> sink);
}
