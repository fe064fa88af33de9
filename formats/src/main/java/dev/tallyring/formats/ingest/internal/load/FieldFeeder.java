package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.plan.FieldPlan;
import dev.tallyring.formats.ingest.internal.plan.RowFilter;
import dev.tallyring.formats.ingest.internal.plan.RowTimes;
import dev.tallyring.formats.ingest.internal.plan.SpanLengths;
import dev.tallyring.formats.ingest.internal.plan.Use;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.record.TextCache;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.store.BulkLoad;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds records whose fields the options pick. */
final class FieldFeeder extends Feeder {
  private final FieldPlan plan;
  private final RowTimes times;
  private final RecordValues values;
  private final int[] labelSlots;
  private final int[] valueSlots;
  private final boolean spans;
  private final TextCache<SeriesTarget[]> cache = new TextCache<>();
  private final NumberReader[] numbers;
  private final @Nullable SpanLengths lengths;
  private final RowFilter filter;
  private final boolean[] runAccepted = new boolean[RowRun.CAPACITY];

  /** The slots in which some new record has had something. */
  private final BitSet filledSlots = new BitSet();

  /** From this offset on, every record is new and has one amount or sample at most. */
  private final long quickFrom;

  private final long[] runMillis = new long[RowRun.CAPACITY];
  private final int[] runSeries = new int[RowRun.CAPACITY];

  /** By their index in the cache, the handles of the series that {@link #take} has opened. */
  private BulkLoad.@Nullable Series[] handles = new BulkLoad.Series[16];

  private boolean prepared;

  @SuppressWarnings("UnusedVariable") // Without it, the compiler would drop the reads.
  private int prefetched;

  FieldFeeder(FieldPlan plan, Job job, int worker) {
    super(job, worker, plan.dialect().reader(plan.wanted()), plan.wanted().size());
    this.plan = plan;
    this.times = plan.newTimes();
    this.numbers = plan.newNumberReaders();
    this.lengths = plan.newLengths();
    this.filter = plan.newFilter();
    Arrays.fill(runAccepted, true);
    this.values = new RecordValues(job, batch, worker);
    this.labelSlots = plan.labelSlots();
    this.valueSlots = plan.valueSlots();
    this.spans = plan.use() == Use.WEIGHT;
    boolean simple =
        valueSlots.length <= 1 && (plan.use() == Use.AMOUNT || plan.use() == Use.SAMPLE);
    this.quickFrom = simple && times.isOneField() ? job.heldEnd() : Long.MAX_VALUE;
  }

  @Override
  void take(byte[] bytes, ParsedRow row, long position) {
    long millis = checked(times.start(bytes, row, position));
    if (inTail && times.seemsCut(millis)) {
      throw new BadLine("The time has fewer digits than the others.");
    }
    SeriesTarget[] targets = targets(bytes, row);
    if (valueSlots.length > 0 || spans) {
      takeValues(targets, millis, bytes, row, position);
    } else if (targets[0].takes(position)) {
      targets[0].series(job.destination(), batch).add(millis, 1);
      counts.cover(millis);
    }
  }

  private void takeValues(
      SeriesTarget[] targets, long millis, byte[] bytes, ParsedRow row, long position) {
    long endMillis =
        lengths != null
            ? lengths.end(bytes, row, millis)
            : spans ? times.end(bytes, row, position, millis) : millis;
    if (endMillis != RowTimes.MISSING && checked(endMillis) < millis) {
      throw new BadLine(
          "The end, "
              + Instant.ofEpochMilli(endMillis)
              + ", is before the start, "
              + Instant.ofEpochMilli(millis)
              + ".");
    }
    values.clear();
    for (int i = 0; i < targets.length; i++) {
      if (!targets[i].takes(position)) {
        continue;
      }
      if (endMillis == RowTimes.MISSING) {
        values.addMissing();
      } else if (valueSlots.length == 0) {
        values.addOne(targets[i]);
      } else if (values.read(targets[i], numbers[i], bytes, row, valueSlots[i])) {
        filledSlots.set(valueSlots[i]);
        counts.repeatedValues += row.isRepeated(valueSlots[i]) ? 1 : 0;
      }
    }
    values.store(millis, endMillis, counts);
  }

  @Override
  void prepare(byte[] bytes, RowRun run, long offset) {
    prepared = offset + run.start(0) >= quickFrom;
    if (prepared) {
      times.startAll(bytes, run, offset, runMillis);
      cache.findAll(bytes, run, labelSlots, runSeries);
      if (cache.isLarge()) {
        prefetchHandles(run.count());
      }
      if (filter.isActive()) {
        filter.acceptAll(bytes, run, runAccepted);
      }
    }
  }

  /** As the cache does for its keys. Asking for a handle's class is the way to read it. */
  private void prefetchHandles(int count) {
    Class<?> before = null;
    int changes = 0;
    for (int i = 0; i < count; i++) {
      BulkLoad.Series series = handles[Math.min(Math.max(0, runSeries[i]), handles.length - 1)];
      if (series != null) {
        changes += series.getClass() == before ? 0 : 1;
        before = series.getClass();
      }
    }
    prefetched = changes;
  }

  @Override
  int takeQuickly(byte[] bytes, RowRun run, int first) {
    if (!prepared) {
      return first;
    }
    int i = first;
    long earliest = Long.MAX_VALUE;
    long latest = -1;
    try {
      for (; i < run.count(); i++) {
        long millis = runMillis[i];
        if (!runAccepted[i] && millis >= 0) {
          counts.filtered++;
          continue;
        }
        int index = runSeries[i];
        BulkLoad.Series series = index >= 0 && index < handles.length ? handles[index] : null;
        if (series == null || !runAccepted[i] || millis < 0 || millis > latestMillis) {
          openHandle(index);
          break;
        }
        if (valueSlots.length == 0) {
          series.add(millis, 1);
        } else if (!storeValue(
            series, millis, bytes, run.from(i, valueSlots[0]), run.to(i, valueSlots[0]))) {
          break;
        }
        earliest = Math.min(earliest, millis);
        latest = Math.max(latest, millis);
      }
    } catch (BadLine | IllegalArgumentException expected) {
      // Nothing of that record was stored, and take() will say what is wrong with it.
    }
    if (latest >= 0) {
      counts.cover(earliest);
      counts.cover(latest);
    }
    return i;
  }

  private boolean storeValue(BulkLoad.Series series, long millis, byte[] bytes, int from, int to) {
    if (values.isMissing(bytes, from, to)
        || Ascii.isBlank(bytes[from])
        || Ascii.isBlank(bytes[to - 1])) {
      return false;
    } else if (plan.use() == Use.SAMPLE) {
      series.record(millis, numbers[0].sample(bytes, from, to));
    } else {
      series.add(millis, numbers[0].amount(bytes, from, to));
    }
    return true;
  }

  private void openHandle(int index) {
    if (index != TextCache.ABSENT) {
      handles = index < handles.length ? handles : Arrays.copyOf(handles, 2 * index);
      handles[index] = cache.at(index)[0].openedSeries();
    }
  }

  /** The series of a row, one for each metric. */
  private SeriesTarget[] targets(byte[] bytes, ParsedRow row) {
    cache.clearKey();
    for (int slot : labelSlots) {
      cache.append(bytes, row, slot);
    }
    SeriesTarget[] targets = cache.get();
    if (targets != null) {
      return targets;
    }
    for (int slot : labelSlots) {
      counts.hasLegacyText |= !row.isUtf8(bytes, slot);
      if (row.has(slot) && row.to(slot) > row.from(slot)) {
        filledSlots.set(slot);
      }
    }
    return newTargets(plan.labels(bytes, row));
  }

  private SeriesTarget[] newTargets(Map<String, String> labels) {
    SeriesTarget[] targets = new SeriesTarget[plan.metrics().size()];
    for (int i = 0; i < targets.length; i++) {
      String metric = plan.metrics().get(i);
      targets[i] = new SeriesTarget(metric, labels, plan.use(), job.held().newFrom(metric));
    }
    if (cache.isFull()) {
      Arrays.fill(handles, null);
      prepared = false;
    }
    cache.put(targets);
    return targets;
  }

  @Override
  boolean accepts(byte[] bytes, ParsedRow row) {
    return filter.accepts(bytes, row);
  }

  @Override
  boolean rulesOut(byte[] bytes, int from, int to, ParsedRow row) {
    return filter.rulesOut(bytes, from, to, row);
  }

  /** Whether some record has had a value or a label in a slot. */
  boolean hasFilled(int slot) {
    return filledSlots.get(slot);
  }

  @Override
  Collection<String> metrics() {
    return plan.metrics();
  }
}
