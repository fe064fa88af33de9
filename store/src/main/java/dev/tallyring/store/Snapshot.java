package dev.tallyring.store;

import java.util.List;
import java.util.Optional;

/**
 * A store at one moment; it does not change while the store does. This is what the query library is
 * built on, and most programs want that instead.
 *
 * <p>Expert API, which only Tallyring implements. Any thread may call it; reads take turns. It
 * holds files until it is closed, or its store is. After that, reading it or its selections throws
 * {@link IllegalStateException}. Any read throws {@link DamageException} rather than return numbers
 * from a damaged file.
 */
public interface Snapshot extends AutoCloseable {
  /** The start of the year 10000. All data lies between second 0 and this one. */
  long END_OF_TIME_SECOND = 253_402_300_800L;

  /** The metrics that have data, by name. */
  List<Metric> metrics();

  /** All series of a metric, or nothing if the metric has no data. */
  Optional<Selection> select(String metric);

  /**
   * How finely the time around {@code second} is kept for all metrics: the coarsest of their tiers,
   * and complete only if each is. {@link Selection#resolutionAt} answers for one metric.
   *
   * @param second from 0 to before {@link #END_OF_TIME_SECOND}
   */
  Resolution resolutionAt(long second);

  /** What each tier holds, finest first. */
  List<Coverage> coverage();

  /** How much each tier keeps of the metrics that have no retention of their own. */
  Retention retention();

  /** The retention of every metric, and the size limit. */
  RetentionPolicy retentionPolicy();

  /** What a {@link BulkLoad#putNote bulk load noted} about a metric. */
  Optional<byte[]> note(String metric, String key);

  @Override
  void close();
}
