package dev.tallyring.store.internal.read;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Table;
import dev.tallyring.store.internal.tiers.LayerReader;
import dev.tallyring.store.internal.tiers.LayerReader.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decoded pages of single series, roll-ups and totals, shared by all snapshots of a store. A
 * question makes many small reads, which cost far more to decode than to use. Thread-safe.
 *
 * <p>A page holds what one segment has, and segments never change, so no page is ever stale.
 * Whether a page may answer is decided for each read, by that snapshot's own layers: only where its
 * segment is the sole source. After a late event at 10:30, the minutes of that hour are thus read
 * afresh, and those of 11:00 still come from the page.
 */
final class ReadCache {
  private static final int PAGE_BUCKETS = 120;
  private static final int MAX_JOINED_PAGES = 3;
  private static final int PAGE_SECONDS = Tier.SECOND.segmentSeconds();

  /** For summaries, and as much again for seconds. */
  private static final long MAX_BYTES = Math.min(4 << 20, Runtime.getRuntime().maxMemory() / 128);

  /** Groups take about as much again, at some 64 bytes for each of their series. */
  private static final long MAX_GROUPED_SERIES = MAX_BYTES / 64;

  private final RecentPages<Table> summaries =
      new RecentPages<>((int) MAX_BYTES / (PAGE_BUCKETS * SampleRows.WIDTH * Long.BYTES));
  private final RecentPages<long[]> seconds =
      new RecentPages<>((int) MAX_BYTES / (PAGE_SECONDS * Long.BYTES));

  private volatile @Nullable SeriesGroups lastGroups;

  /** Groups of these columns. A question that comes again spares dealing out their series. */
  SeriesGroups groups(List<SeriesColumn> columns) {
    SeriesGroups groups = lastGroups;
    if (groups == null || !groups.areOf(columns)) {
      groups = new SeriesGroups(columns);
      if (groups.size() > 1 && groups.union().size() <= MAX_GROUPED_SERIES) {
        lastGroups = groups;
      }
    }
    return groups;
  }

  /** The buckets of a range that is not empty, or null if they must be read from the files. */
  @Nullable Buckets summaries(
      LayerReader reader, Tier tier, SeriesColumn column, long from, long to, Detail detail) {
    long pageSeconds = (long) PAGE_BUCKETS * tier.bucketSeconds();
    long first = from - from % pageSeconds;
    boolean fits =
        tier != Tier.SECOND
            && to <= first + MAX_JOINED_PAGES * pageSeconds
            && (detail == Detail.SUMS || detail == Detail.SUMMARIES);
    Stored source = fits ? reader.soleSource(tier, column, from, to) : null;
    if (source == null) {
      return null;
    }
    List<Table> pages = new ArrayList<>(MAX_JOINED_PAGES);
    boolean complete = true;
    for (long second = first; second < to; second += pageSeconds) {
      long start = second;
      Table page =
          summaries.get(
              source,
              start,
              () -> reader.readStored(source.segment(), column, start, start + pageSeconds).copy());
      if (page == null) {
        complete = false; // The others are still asked for, so that they are there next time.
      } else {
        pages.add(page);
      }
    }
    return complete ? TableBuckets.between(tier, join(pages), detail, from, to) : null;
  }

  private static Table join(List<Table> pages) {
    if (pages.size() == 1) {
      return pages.get(0);
    }
    Table all = new Table(pages.get(0).shape());
    all.grow(pages.stream().mapToInt(Table::rows).sum()); // Makes room for all at once.
    all.clear();
    pages.forEach(page -> all.append(page, 0, page.end()));
    return all;
  }

  /**
   * Puts the seconds {@code [from, to)} of a counter or span into the places from {@code at} on.
   */
  void seconds(LayerReader reader, SeriesColumn column, long from, long to, long[] into, int at) {
    if (to - from > 2L * PAGE_SECONDS) {
      // So long a read is efficient as it is, and would only push pages out.
      decode(reader, column, from, to, into, at);
      return;
    }
    for (long second = from, end; second < to; second = end) {
      long start = second - second % PAGE_SECONDS;
      end = Math.min(to, start + PAGE_SECONDS);
      Stored source = reader.soleSource(Tier.SECOND, column, start, start + PAGE_SECONDS);
      long[] page =
          source == null
              ? null
              : seconds.get(
                  source,
                  start,
                  () ->
                      decode(
                          reader, column, start, start + PAGE_SECONDS, new long[PAGE_SECONDS], 0));
      int place = at + (int) (second - from);
      if (page == null) {
        decode(reader, column, second, end, into, place);
      } else {
        System.arraycopy(page, (int) (second - start), into, place, (int) (end - second));
      }
    }
  }

  private static long[] decode(
      LayerReader reader, SeriesColumn column, long from, long to, long[] into, int at) {
    Arrays.fill(into, at, at + (int) (to - from), 0);
    reader.addSeconds(SeriesGroups.of(column), from, to, into, from - at);
    return into;
  }
}
