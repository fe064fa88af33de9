package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Partition;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets groups share their reads, so that a block is decoded once for all of them. For one thread.
 *
 * <p>Groups are answered one after the other, and mostly ask for the same ranges. So they are taken
 * in batches: what the first of a batch reads is read for the whole batch, and held until each
 * group has had its turn. A later group's own read, such as of an hour that it opens, is shared
 * once a second group has asked for it. A shared read gives the rows that the group's own would, so
 * no answer depends on any of this.
 *
 * <p>Memory is bounded by cutting the batch short whenever it holds too many rows; the next batch
 * starts at that size. Sums of 5,000 players are one batch and one scan. Their minutes of a week
 * are taken a few dozen players at a time.
 */
public final class SharedScan implements Sequence<SeriesGroup> {
  private static final int MAX_BATCH = 16_384;

  /** The most that is held, and that one read can give if every bucket has data. */
  private static final long MAX_BYTES = 24 << 20;

  private static final int LEVEL_ROW_BYTES = 32;
  private static final int SUMMARY_ROW_BYTES = 112;
  private static final int HISTOGRAM_ROW_BYTES = 1_024;

  /** What a group's rows take when there are none. */
  private static final int OVERHEAD_BYTES = 96;

  /** With fewer groups, each does better to open just the buckets that it needs. */
  private static final int MANY_GROUPS = 16;

  private record Request(Tier tier, long from, long to, Detail detail) {
    // A record's own two cost a short process tens of milliseconds to set up.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Request that
          && tier == that.tier
          && from == that.from
          && to == that.to
          && detail == that.detail;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(from * 31 + to) * 31 + tier.ordinal();
    }
  }

  private final Selection all;
  private final Sequence<SeriesGroup> groups;
  private final Tier finestShared;
  private final int secondRowBytes;

  /** The groups that have been taken from {@link #groups}, from the batch's first on. */
  private final List<SeriesGroup> waiting = new ArrayList<>();

  /** For each request, the rows of each group of the batch. */
  private final Map<Request, Buckets[]> held = new HashMap<>();

  private final Set<Request> askedOnce = new HashSet<>();
  private @Nullable Partition partition;
  private int current = -1;
  private int batchSize;
  private long heldBytes;

  /** Shares the reads of {@code finestShared} and coarser tiers among the groups of {@code all}. */
  public SharedScan(Selection all, Sequence<SeriesGroup> groups, Tier finestShared) {
    this.all = all;
    this.groups = groups;
    this.finestShared = finestShared;
    this.secondRowBytes =
        switch (all.metric().kind()) {
          case COUNTER, SPAN -> LEVEL_ROW_BYTES;
          case GAUGE -> SUMMARY_ROW_BYTES;
        };
  }

  @Override
  public @Nullable SeriesGroup next() {
    if (all.size() < MANY_GROUPS) {
      return groups.next(); // So few series have blocks of their own, and nothing to share.
    }
    if (++current >= batchSize) {
      startBatch();
    }
    if (batchSize == 0) {
      return null;
    }
    SeriesGroup group = waiting.get(current);
    return new SeriesGroup(group.labels(), new Member(group.series()));
  }

  private void startBatch() {
    int wanted =
        batchSize == 0
            ? MAX_BATCH
            : heldBytes < MAX_BYTES / 4 ? Math.min(MAX_BATCH, 2 * batchSize) : batchSize;
    waiting.subList(0, batchSize).clear();
    for (SeriesGroup group; waiting.size() < wanted && (group = groups.next()) != null; ) {
      waiting.add(group);
    }
    batchSize = Math.min(wanted, waiting.size());
    current = 0;
    heldBytes = 0;
    partition = null;
    held.clear();
    askedOnce.clear();
  }

  /** The present group's rows, or null if it had better read them by itself. */
  private @Nullable Buckets share(Request request) {
    Buckets[] rows = held.get(request);
    if (rows != null) {
      return rows[current];
    }
    if (batchSize == 1 || (current > 0 && isNew(request))) {
      return null;
    }
    long mostBytes = (request.to - request.from) / request.tier.bucketSeconds() * rowBytes(request);
    endBatchAt(current + (int) Math.min(MAX_BATCH, 1 + MAX_BYTES / Math.max(1, mostBytes)));
    rows = readForBatch(request);
    held.put(request, rows);
    heldBytes += bytesOf(request, rows, current, batchSize);
    while (heldBytes > MAX_BYTES && batchSize > current + 1) {
      endBatchAt((current + 1 + batchSize) / 2);
    }
    return rows[current];
  }

  private boolean isNew(Request request) {
    if (askedOnce.size() == MAX_BATCH) {
      askedOnce.clear();
    }
    return askedOnce.add(request);
  }

  private Buckets[] readForBatch(Request request) {
    if (partition == null) {
      List<Selection> parts = new ArrayList<>(batchSize);
      for (SeriesGroup group : waiting.subList(0, batchSize)) {
        parts.add(group.series());
      }
      partition = all.partition(parts);
    }
    BitSet wanted = new BitSet();
    wanted.set(current, batchSize);
    return partition
        .read(request.tier, request.from, request.to, request.detail, wanted)
        .toArray(new Buckets[0]);
  }

  private void endBatchAt(int end) {
    if (end < batchSize) {
      for (Map.Entry<Request, Buckets[]> read : held.entrySet()) {
        heldBytes -= bytesOf(read.getKey(), read.getValue(), end, batchSize);
        read.setValue(Arrays.copyOf(read.getValue(), end));
      }
      batchSize = end;
      partition = null;
    }
  }

  private long bytesOf(Request request, Buckets[] rows, int from, int to) {
    long bytes = 0;
    for (int i = from; i < to; i++) {
      bytes += OVERHEAD_BYTES + (long) rows[i].size() * rowBytes(request);
    }
    return bytes;
  }

  private int rowBytes(Request request) {
    if (request.detail == Detail.HISTOGRAMS) {
      return HISTOGRAM_ROW_BYTES;
    }
    return request.tier == Tier.SECOND ? secondRowBytes : SUMMARY_ROW_BYTES;
  }

  /** The reader of one group, which is valid until the next group is taken. */
  private final class Member extends SeriesReader {
    Member(Selection series) {
      super(series);
    }

    @Override
    public boolean isOneOfMany() {
      return batchSize >= MANY_GROUPS;
    }

    @Override
    Buckets read(Tier tier, long from, long to, Detail detail) {
      Buckets shared =
          tier.compareTo(finestShared) < 0 ? null : share(new Request(tier, from, to, detail));
      return shared != null ? shared : super.read(tier, from, to, detail);
    }

    @Override
    Buckets readWithOthers(Tier tier, long from, long to) {
      Buckets shared = share(new Request(tier, from, to, Detail.SUMMARIES));
      return shared != null ? shared : super.read(tier, from, to, Detail.SUMMARIES);
    }

    @Override
    long[] readLevels(long from, long to) {
      Buckets shared =
          isOneOfMany() && finestShared == Tier.SECOND
              ? share(new Request(Tier.SECOND, from, to, Detail.SUMMARIES))
              : null;
      if (shared == null) {
        return super.readLevels(from, to);
      }
      long[] values = new long[(int) (to - from)];
      for (int row = 0; row < shared.size(); row++) {
        Arrays.fill(
            values,
            (int) (shared.startSecond(row) - from),
            (int) (shared.endSecond(row) - from),
            shared.max(row));
      }
      return values;
    }
  }
}
