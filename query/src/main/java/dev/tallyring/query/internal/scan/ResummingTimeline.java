package dev.tallyring.query.internal.scan;

import dev.tallyring.query.internal.scan.PageCache.Page;
import dev.tallyring.store.Buckets;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import java.util.EnumMap;
import java.util.Map;

/**
 * The history of one of many groups of a counter or span, whose peaks are wanted. Added summaries
 * only bound a peak, so nearly every group would open nearly every bucket. Instead, such a bucket
 * is summed up anew from its seconds, in a read that all the groups share. That read spans a day at
 * most, so that the question can be stopped in between.
 */
public final class ResummingTimeline extends LevelTimeline {
  private final SeriesReader reader;
  private final Map<Tier, PageCache<Buckets>> exact = new EnumMap<>(Tier.class);

  public ResummingTimeline(Scope scope, SeriesReader reader) {
    super(scope, reader, Detail.SUMMARIES);
    this.reader = reader;
  }

  @Override
  void show(Tier tier, Buckets buckets, int row, Visitor visitor) {
    long start = buckets.startSecond(row);
    boolean resums = !buckets.isExact(row) && scope().keepsSeconds(start, buckets.endSecond(row));
    Page<Buckets> page =
        resums ? exact.computeIfAbsent(tier, this::exactPages).getWhole(start) : null;
    if (page == null) {
      super.show(tier, buckets, row, visitor);
    } else {
      super.show(tier, page.content(), rowFrom(page.content(), start), visitor);
    }
  }

  private PageCache<Buckets> exactPages(Tier tier) {
    long pageSeconds = (tier == Tier.MINUTE ? Tier.HOUR : Tier.DAY).bucketSeconds();
    return pages(tier, pageSeconds, (from, to) -> reader.read(tier, from, to, Detail.EXACT_PEAKS));
  }
}
