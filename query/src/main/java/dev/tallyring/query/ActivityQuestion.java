package dev.tallyring.query;

import dev.tallyring.query.internal.aggregate.ActivityFinder;
import dev.tallyring.query.internal.plan.SeriesShape;
import dev.tallyring.query.internal.scan.Scope;
import dev.tallyring.query.internal.scan.Sequence;
import dev.tallyring.query.internal.scan.SeriesGroup;
import dev.tallyring.store.Selection;

/** Asks when series first and last had data. */
final class ActivityQuestion extends Question<Activity> {
  private final boolean eachSeries;

  ActivityQuestion(Query query, boolean eachSeries) {
    super(query);
    this.eachSeries = eachSeries;
  }

  @Override
  boolean needsLabels() {
    return eachSeries;
  }

  @Override
  Sequence<Activity> answer(Scope scope, SeriesGroup group) {
    SeriesShape shape = SeriesShape.of(scope.kind());
    if (!eachSeries) {
      return ActivityFinder.find(shape.timeline(scope, group.series()), group.labels());
    }
    return Sequence.<Selection>over(group.series().series().iterator())
        .flatMap(series -> ActivityFinder.find(shape.timeline(scope, series), series.labels()));
  }
}
