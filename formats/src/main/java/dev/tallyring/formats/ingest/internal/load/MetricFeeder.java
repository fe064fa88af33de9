package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.plan.MetricPlan;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.TextCache;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Feeds records that name their own series. One without a time is of the moment of the import, and
 * so is new each time, unless its file is followed.
 */
final class MetricFeeder extends Feeder {
  private final MetricPlan plan;
  private final boolean filters;
  private final TimeReader times;
  private final NumberReader numbers = new NumberReader(number -> DecimalMark.POINT);
  private final RecordValues values;
  private final TextCache<SeriesTarget> cache = new TextCache<>();
  private final Set<String> metrics = new HashSet<>();

  MetricFeeder(MetricPlan plan, Job job, int worker) {
    super(job, worker, plan.dialect().reader(), MetricDialect.SAMPLES);
    this.plan = plan;
    this.filters = plan.hasFilters();
    this.times = plan.newTimeReader();

    this.values = new RecordValues(job, batch, worker);
  }

  @Override
  void take(byte[] bytes, ParsedRow row, long position) {
    int time = MetricDialect.TIME;
    long millis =
        row.has(time)
            ? checked(times.read(bytes, row.from(time), row.to(time), position))
            : job.destination().nowMillis();
    boolean scraped = !row.has(time) && !job.followed();
    values.clear();
    for (int slot = MetricDialect.SAMPLES; slot < row.slots(); slot += 2) {
      SeriesTarget target = target(bytes, row, slot);
      if (!(scraped ? target.isWanted() : target.takes(position))) {
        continue;
      }
      if (Numeral.isInfinity(bytes, row.from(slot + 1), row.to(slot + 1))) {
        values.addMissing();
      } else {
        values.read(target, numbers, bytes, row, slot + 1);
      }
    }
    values.store(millis, millis, counts);
    if (scraped || position >= job.heldEnd()) {
      counts.untimed += row.has(time) ? 0 : 1;
      counts.textValues += row.textValues();
    }
  }

  @Override
  boolean accepts(byte[] bytes, ParsedRow row) {
    try {
      boolean accepted = !filters || row.slots() == MetricDialect.SAMPLES;
      for (int slot = MetricDialect.SAMPLES; !accepted && slot < row.slots(); slot += 2) {
        accepted = !target(bytes, row, slot).isFiltered();
      }
      return accepted;
    } catch (BadLine e) {
      return true; // Taking the record will say what is wrong with its name.
    }
  }

  private SeriesTarget target(byte[] bytes, ParsedRow row, int fieldSlot) {
    cache.clearKey();
    cache.append(bytes, row, MetricDialect.SERIES);
    cache.append(bytes, row, fieldSlot);
    SeriesTarget target = cache.get();
    if (target == null) {
      target = newTarget(row.text(bytes, MetricDialect.SERIES), row.text(bytes, fieldSlot));
      cache.put(target);
      counts.hasLegacyText |= !row.isUtf8(bytes, MetricDialect.SERIES);
    }
    return target;
  }

  private SeriesTarget newTarget(String series, String field) {
    MetricDialect.Name name = plan.dialect().name(series, field);
    String metric = plan.metric(name);
    boolean picked = plan.picks(name, field);
    if (picked) {
      metrics.add(metric);
    }
    long newFrom =
        !picked
            ? SeriesTarget.UNPICKED
            : plan.accepts(name) ? job.held().newFrom(metric) : SeriesTarget.FILTERED;
    return new SeriesTarget(metric, plan.labels(name), plan.use(name), newFrom);
  }

  @Override
  Collection<String> metrics() {
    return metrics;
  }
}
