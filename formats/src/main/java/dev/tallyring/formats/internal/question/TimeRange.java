package dev.tallyring.formats.internal.question;

import dev.tallyring.query.Query;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A half-open range of whole seconds. A bound that was left out is null. */
public record TimeRange(@Nullable Instant from, @Nullable Instant to, ZoneId zone) {
  public boolean isBounded() {
    return from != null || to != null;
  }

  /** The start, within the time that a store can hold. */
  public long fromSecond() {
    return from == null ? 0 : Math.max(0, from.getEpochSecond());
  }

  /** The end, within the time that a store can hold. */
  public long toSecond() {
    return Math.max(0, to == null ? Snapshot.END_OF_TIME_SECOND : to.getEpochSecond());
  }

  /** Tells a user who has missed a metric's data altogether where it is. */
  public void noteIfOutside(Selection series, Consumer<String> notes) {
    Metric metric = series.metric();
    if (toSecond() <= metric.firstSecond() || fromSecond() > metric.lastSecond()) {
      notes.accept("This range has no data. " + Periods.extent(series, zone));
    }
  }

  public Query query(Selector selector) {
    Query query = Query.of(selector).zone(zone);
    query = from == null ? query : query.from(from);
    return to == null ? query : query.to(to);
  }
}
