package dev.tallyring.query.internal.scan;

import dev.tallyring.query.internal.scan.PageCache.Page;
import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;

/** The history of a counter or span, whose seconds are read as plain arrays. */
public class LevelTimeline extends Timeline {
  private final PageCache<long[]> levels;

  public LevelTimeline(Scope scope, SeriesReader reader, Detail detail) {
    super(scope, reader, detail);
    this.levels = pages(Tier.MINUTE, Tier.SECOND.segmentSeconds(), reader::readLevels);
  }

  @Override
  void coverSeconds(long from, long to, Visitor visitor) {
    for (long at = from; at < to; ) {
      // Who reads one side of an edge mostly wants the other next, so minutes are read whole.
      Page<long[]> page = levels.get(Tier.MINUTE.floor(at), Tier.MINUTE.ceil(to));
      long end = Math.min(to, page.to());
      visitor.seconds(at, page.content(), (int) (at - page.from()), (int) (end - page.from()));
      at = end;
    }
  }
}
