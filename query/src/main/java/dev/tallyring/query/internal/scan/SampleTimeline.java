package dev.tallyring.query.internal.scan;

import dev.tallyring.store.Selection;
import dev.tallyring.store.Tier;

/** The history of a gauge, whose seconds are buckets like any other. */
public class SampleTimeline extends Timeline {
  public SampleTimeline(Scope scope, Selection series) {
    super(scope, series);
  }

  @Override
  void coverSeconds(long from, long to, Visitor visitor) {
    coverWhole(Tier.SECOND, from, to, visitor);
  }
}
