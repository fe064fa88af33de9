package dev.tallyring.store.internal.write.load;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.catalog.Registry;
import dev.tallyring.store.internal.record.InputChecks;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.run.Sorter;
import dev.tallyring.store.internal.table.Fields;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.SampleRows;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One thread's rows of a {@link Load}. It sorts and compresses them on that thread, when full. */
final class LoadBatch implements BulkLoad.Batch {
  /** The longer the runs, the fewer there are to merge. Sorting takes as much heap again. */
  private static final int MAX_CELLS =
      (int) Math.min(1 << 19, Runtime.getRuntime().maxMemory() / 256);

  /** The most that a sample adds to the histogram of its row. */
  private static final int BIN_CELLS = 2;

  /** Series with fewer cells than this in a run share their blocks. */
  private static final int CELLS_OF_OWN_BLOCK = 64 * Levels.WIDTH;

  private static final long DAY_MILLIS = 86_400_000;

  private record Buffer(Table rows, Sorter sorter) {}

  private final Load load;
  private final LoadTarget target;
  private final long firstArrival;
  private final RestoredRollUps rollUps;
  private final @Nullable Buffer[] buffers =
      new Buffer[Tier.values().length * Shape.values().length];
  private final Map<Integer, SumReservation> reservations = new HashMap<>();
  private final Map<String, Long> balances = new HashMap<>();
  private long latestMillis;
  private long windowEndMillis;
  private long arrival;
  private int handles;
  private int cells;

  /** Changes whenever the tables are emptied, which ends the handles' hold on their last rows. */
  private int round = 1;

  LoadBatch(Load load, LoadTarget target, long firstArrival, RestoredRollUps rollUps) {
    this.rollUps = rollUps;
    this.load = load;
    this.target = target;
    this.firstArrival = firstArrival;
    arrival = firstArrival;
  }

  @Override
  public BulkLoad.Series series(String metric, Kind kind, Map<String, String> labels) {
    load.checkOpen();
    long key = target.registry().register(metric, kind, new TreeMap<>(labels));
    handles++;
    return new Handle(
        key, kind, reservation(key, metric), rows(Shape.of(kind, Tier.SECOND), Tier.SECOND));
  }

  @Override
  public void position(long inputOffset) {
    arrival = firstArrival + Math.max(0, Math.min(inputOffset, Load.MAX_POSITION));
  }

  @Override
  public void restore(Entry entry) {
    load.checkOpen();
    Table restored = Fields.toRow(entry);
    long[] row = restored.cells();
    Shape shape = Shape.of(entry.kind(), entry.tier());
    long amount = shape.amount(row, 0);
    Registry registry = target.registry();
    boolean rollUp = entry.total() && !entry.labels().isEmpty();
    if (entry.total()) {
      long key = registry.registerTotal(entry.metric(), entry.kind());
      row[Table.KEY] = rollUp ? rollUps.keyOf(Table.metricOf(key), entry.labels()) : key;
    } else {
      row[Table.KEY] =
          registry.register(entry.metric(), entry.kind(), new TreeMap<>(entry.labels()));
      reservation(row[Table.KEY], entry.metric()).use(amount);
    }
    if (!shape.addsUpExactly() && !rollUp) {
      // Each bucket has an odd weight of its own, so that one sum checks them all.
      long bucket = entry.startSecond() + entry.tier().ordinal();
      long weight = new SplittableRandom(bucket).nextLong() | 1;
      balances.merge(entry.metric(), (entry.total() ? -weight : weight) * amount, Long::sum);
    }
    reserve((int) (restored.heapBytes() / Long.BYTES));
    rows(shape, entry.tier()).appendRow(restored, 0);
  }

  /** By metric: 0, over all batches, if the restored series add up to the restored totals. */
  Map<String, Long> balances() {
    return balances;
  }

  /** Hands all rows to the load. */
  void finish() {
    round++;
    cells = 0;
    for (Buffer buffer : buffers) {
      if (buffer != null && !buffer.rows().isEmpty()) {
        Footprint footprint = new Footprint();
        SortedRun run = buffer.sorter().sort(buffer.rows(), footprint);
        buffer.rows().clear();
        load.add(run, footprint);
      }
    }
  }

  /**
   * Gives back the room that the store has no use for. From now on, every write finds the load
   * over.
   */
  void releaseReservations(boolean committed) {
    reservations.values().forEach(reservation -> reservation.giveBack(committed));
    round++;
    cells = MAX_CELLS;
  }

  private void reserve(int more) {
    if (cells + more > MAX_CELLS) {
      load.checkOpen();
      finish();
    }
    cells += more;
  }

  private Table rows(Shape shape, Tier tier) {
    int slot = tier.ordinal() * Shape.values().length + shape.ordinal();
    Buffer buffer = buffers[slot];
    if (buffer == null) {
      buffer = new Buffer(new Table(shape), new Sorter(shape, tier, target.keepsHistograms()));
      buffers[slot] = buffer;
    }
    return buffer.rows();
  }

  private SumReservation reservation(long key, String metric) {
    return reservations.computeIfAbsent(
        Table.metricOf(key), id -> new SumReservation(target.ledger(), id, metric));
  }

  private void checkTime(long epochMillis) {
    if (InputChecks.checkTime(epochMillis) > latestMillis) {
      latestMillis = target.clock().read() + DAY_MILLIS;
      if (epochMillis > latestMillis) {
        throw new IllegalArgumentException(
            "The time "
                + Instant.ofEpochMilli(epochMillis)
                + " is more than a day ahead of the clock.");
      }
    }
    if (epochMillis >= windowEndMillis) {
      enterWindow(epochMillis);
    }
  }

  /**
   * A block of many series is decoded again for each segment that it has rows of. So their runs end
   * where the segments do, unless that would make them short, or so many that they need merging.
   */
  private void enterWindow(long epochMillis) {
    long windowMillis = Tier.SECOND.segmentSeconds() * 1000L;
    windowEndMillis = (epochMillis / windowMillis + 1) * windowMillis;
    if (cells > MAX_CELLS / 8 && cells / CELLS_OF_OWN_BLOCK < handles && load.hasFewRuns()) {
      finish();
    }
  }

  /** Adds to the series' last row for as long as the second stays the same, as it does in a log. */
  private final class Handle implements BulkLoad.Series {
    private final long key;
    private final Kind kind;
    private final SumReservation reservation;
    private final Table rows;
    private int rowRound;
    private int rowAt;
    private long rowStartMillis;

    Handle(long key, Kind kind, SumReservation reservation, Table rows) {
      this.key = key;
      this.kind = kind;
      this.reservation = reservation;
      this.rows = rows;
    }

    @Override
    public void add(long epochMillis, long amount) {
      checkKind(Kind.COUNTER);
      if (isInLastRow(epochMillis)) {
        reservation.use(InputChecks.checkAmount(amount));
        rows.cells()[rowAt + Levels.VALUE] += amount;
        return;
      }
      checkTime(epochMillis);
      if (InputChecks.checkAmount(amount) > 0) {
        reservation.use(amount);
        reserve(Levels.WIDTH);
        remember(Levels.append(rows, key, epochMillis / 1000, 1, amount));
      }
    }

    @Override
    public void record(long epochMillis, double value) {
      checkKind(Kind.GAUGE);
      checkTime(epochMillis);
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("A sample must be a finite number, not " + value + ".");
      }
      reservation.use(1);
      reserve(BIN_CELLS);
      if (isInLastRow(epochMillis)) {
        SampleRows.add(rows, rowAt, epochMillis, value, arrival++);
      } else {
        reserve(SampleRows.WIDTH - BIN_CELLS);
        remember(SampleRows.append(rows, key, epochMillis, value, arrival++));
      }
    }

    @Override
    public boolean addSpan(long startMillis, long endMillis, long weight) {
      checkKind(Kind.SPAN);
      long seconds = InputChecks.spanSeconds(startMillis, endMillis);
      checkTime(endMillis);
      if (InputChecks.checkAmount(weight) > 0 && seconds > 0) {
        reservation.use(InputChecks.product(seconds, weight));
        reserve(Levels.WIDTH);
        Levels.append(rows, key, InputChecks.ceilSecond(startMillis), seconds, weight);
      }
      return seconds > 0;
    }

    private boolean isInLastRow(long epochMillis) {
      return rowRound == round
          && epochMillis >= rowStartMillis
          && epochMillis < rowStartMillis + 1000;
    }

    private void remember(int at) {
      rowRound = round;
      rowAt = at;
      rowStartMillis = rows.cells()[at + Table.START] * 1000;
    }

    private void checkKind(Kind wanted) {
      if (kind != wanted) {
        throw new IllegalArgumentException("This series is a " + kind + ", not a " + wanted + ".");
      }
    }
  }
}
