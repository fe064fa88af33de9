package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.plan.MetricPlan;
import dev.tallyring.formats.ingest.internal.record.MetricDialect;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Feeds records that name their own series. One without a time is of the moment of the import. */
final class MetricFeeder extends Feeder {
  private final MetricPlan plan;
  private final TimeReader times;
  private final RecordValues values;
  private final SeriesCache<SeriesTarget> cache = new SeriesCache<>();
  private final Set<String> metrics = new HashSet<>();

  MetricFeeder(MetricPlan plan, Job job, int worker) {
    super(job, worker, plan.dialect().reader(), MetricDialect.SAMPLES);
    this.plan = plan;
    this.times = plan.newTimeReader();
    NumberReader numbers = new NumberReader(number -> DecimalMark.POINT);
    this.values = new RecordValues(job, batch, numbers, worker);
  }

  @Override
  void take(byte[] bytes, ParsedRow row, long position) {
    int time = MetricDialect.TIME;
    long millis =
        row.has(time)
            ? checked(times.read(bytes, row.from(time), row.to(time), position))
            : job.destination().nowMillis();
    values.clear();
    for (int slot = MetricDialect.SAMPLES; slot < row.slots(); slot += 2) {
      SeriesTarget target = target(bytes, row, slot);
      if (!target.takes(position)) {
        continue;
      }
      if (Numeral.isInfinity(bytes, row.from(slot + 1), row.to(slot + 1))) {
        values.addMissing();
      } else {
        values.read(target, bytes, row, slot + 1);
      }
    }
    values.store(millis, millis, counts);
    if (position >= job.heldEnd()) {
      counts.untimed += row.has(time) ? 0 : 1;
      counts.textValues += row.textValues();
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
    boolean wanted = plan.wants(name, field);
    if (wanted) {
      metrics.add(metric);
    }
    long newFrom = wanted ? job.held().newFrom(metric) : HeldPart.ALL;
    return new SeriesTarget(metric, plan.labels(name), plan.use(name), newFrom);
  }

  @Override
  Collection<String> metrics() {
    return metrics;
  }
}
