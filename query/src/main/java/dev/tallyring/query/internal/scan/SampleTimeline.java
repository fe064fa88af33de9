package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;

/** The history of a gauge, whose seconds are buckets like any other. */
public class SampleTimeline extends Timeline {
  public SampleTimeline(Scope scope, SeriesReader reader, Detail detail) {
    super(scope, reader, detail);
  }

  @Override
  void coverSeconds(long from, long to, Visitor visitor) {
    coverWhole(Tier.SECOND, from, to, visitor);
  }
}
