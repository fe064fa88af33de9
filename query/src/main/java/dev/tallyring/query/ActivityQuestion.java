package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.ActivityFinder;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.query.internal.scan.SharedScan;
import dev.tallyring.store.Tier;

/** Asks when series first and last had data. */
final class ActivityQuestion extends Question<Activity> {
  private final boolean eachSeries;

  ActivityQuestion(Query query, boolean eachSeries) {
    super(query);
    this.eachSeries = eachSeries;
  }

  /** A sum has data when its series have. */
  @Override
  Combine combine() {
    return Combine.POOL;
  }

  @Override
  boolean needsLabels() {
    return eachSeries;
  }

  @Override
  Sequence<Activity> answer(Scope scope, SeriesGroup group) {
    SeriesShape shape = SeriesShape.of(scope.kind());
    Sequence<SeriesGroup> rows =
        eachSeries
            ? new SharedScan(group.series(), group.eachSeries(), Tier.SECOND)
            : Sequence.of(group);
    return rows.flatMap(
        one -> ActivityFinder.find(shape.timeline(scope, one.reader()), one.labels()));
  }

  @Override
  Tier finestShared() {
    return Tier.SECOND;
  }
}
