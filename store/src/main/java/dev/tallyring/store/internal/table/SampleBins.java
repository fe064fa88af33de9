package dev.tallyring.store.internal.table;

import static dev.tallyring.store.internal.table.SampleRows.BINNING;
import static dev.tallyring.store.internal.table.SampleRows.BINS;
import static dev.tallyring.store.internal.table.SampleRows.COUNT;
import static dev.tallyring.store.internal.table.SampleRows.MAX;
import static dev.tallyring.store.internal.table.SampleRows.MIN;
import static dev.tallyring.store.internal.table.SampleRows.WIDTH;

import dev.tallyring.store.Histogram;
import java.util.function.IntPredicate;

/**
 * The histogram of a row of {@link SampleRows}.
 *
 * <p>A row's <i>binning</i> is the coarseness of its bins, or one of the higher numbers below, that
 * say why it has none. A merged row has the higher of both. A row lists its bins only if minimum
 * and maximum do not give them away: so not for one sample, two, or any number of equal ones.
 */
public final class SampleBins {
  /** The binning of samples whose metric kept no histograms. */
  public static final int OPTED_OUT = 8;

  /** The binning of samples from format 1. */
  public static final int FORMAT_1 = 9;

  /** The binning of a row whose bins were not decoded. It is never stored. */
  public static final int NOT_READ = 10;

  private SampleBins() {}

  /** Whether the row has bins that do not follow from its other cells. */
  public static boolean areListed(Table rows, int at) {
    long[] cells = rows.cells();
    return cells[at + COUNT] > 2
        && cells[at + MIN] != cells[at + MAX]
        && cells[at + BINNING] < OPTED_OUT;
  }

  /** Whether a binning from a file or an entry is one that a store writes. */
  public static boolean isStorable(long binning) {
    return (binning >= 0 && binning <= BinScale.MAX_COARSENESS)
        || binning == OPTED_OUT
        || binning == FORMAT_1;
  }

  public static long binning(Table rows, int at) {
    return rows.cells()[at + BINNING];
  }

  /** The bin of the row's minimum, at its coarseness. */
  public static int lowest(Table rows, int at) {
    return binOfCell(rows, at, MIN);
  }

  /** The bin of the row's maximum, at its coarseness. */
  public static int highest(Table rows, int at) {
    return binOfCell(rows, at, MAX);
  }

  private static int binOfCell(Table rows, int at, int column) {
    return BinScale.coarsen(binOf(rows.cells()[at + column]), (int) binning(rows, at));
  }

  private static int binOf(long sampleBits) {
    return BinScale.binOf(Double.longBitsToDouble(sampleBits));
  }

  /** Leaves all rows without bins, for the reason {@code binning}. */
  public static void dropAll(Table rows, int binning) {
    for (int at = 0; at < rows.end(); at += WIDTH) {
      drop(rows, at, binning);
    }
  }

  /** Drops the bins of those rows, if they are samples, whose metric's id fails a test. */
  public static void dropUnless(IntPredicate keepsHistograms, Table rows) {
    int metric = -1;
    boolean keeps = true;
    for (int at = 0; rows.shape() == Shape.SAMPLES && at < rows.end(); at += WIDTH) {
      if (Table.metricOf(rows.cells()[at + Table.KEY]) != metric) {
        metric = Table.metricOf(rows.cells()[at + Table.KEY]);
        keeps = keepsHistograms.test(metric);
      }
      if (!keeps) {
        drop(rows, at, OPTED_OUT);
      }
    }
  }

  /** Leaves a row without bins, for the reason {@code binning}. */
  public static void drop(Table rows, int at, int binning) {
    rows.cells()[at + BINNING] = binning;
    rows.cells()[at + BINS] = BinLists.EMPTY;
  }

  /** Gives a row that is being decoded an empty list. */
  public static void startList(Table rows, int at) {
    rows.cells()[at + BINS] = BinLists.EMPTY;
  }

  /** Adds to the list of a row whose bins {@link #areListed}. */
  public static void add(Table rows, int at, int bin, long count) {
    long[] cells = rows.cells();
    cells[at + BINS] = rows.bins().add((int) cells[at + BINS], bin, count);
  }

  /** As {@link #add}, for a bin that is higher than all that the row has. */
  public static void append(Table rows, int at, int bin, long count) {
    long[] cells = rows.cells();
    cells[at + BINS] = rows.bins().addNew((int) cells[at + BINS], bin, count);
  }

  /**
   * Puts a row's bins into {@code into}, sorted, and notes in the row if they had to be widened.
   */
  public static BinCounts settle(Table rows, int at, BinCounts into) {
    rows.cells()[at + BINNING] = read(rows, at, into).coarseness();
    return into;
  }

  private static BinCounts read(Table rows, int at, BinCounts into) {
    long[] cells = rows.cells();
    into.clear();
    if (cells[at + BINS] != BinLists.EMPTY) {
      rows.bins().addTo(into, (int) cells[at + BINS]);
    } else {
      into.add(binOf(cells[at + MAX]), 1);
      if (cells[at + COUNT] > 1) {
        into.add(binOf(cells[at + MIN]), cells[at + COUNT] - 1);
      }
    }
    into.settle((int) cells[at + BINNING]);
    return into;
  }

  /** The histogram of a row that was read with its bins. It does not change the table. */
  public static Histogram histogram(Table rows, int at) {
    return switch ((int) binning(rows, at)) {
      case OPTED_OUT -> new BinHistogram(Histogram.Status.OPTED_OUT);
      case FORMAT_1 -> new BinHistogram(Histogram.Status.FORMAT_1);
      default -> {
        int head = (int) rows.cells()[at + BINS];
        Histogram settled =
            head == BinLists.EMPTY
                ? null
                : rows.bins().histogramIfSettled(head, (int) binning(rows, at));
        yield settled != null ? settled : read(rows, at, new BinCounts()).toHistogram();
      }
    };
  }

  /** Gives the row at {@code at} its own copy of the list that it has in {@code source}. */
  static void copyList(Table rows, int at, Table source) {
    long[] cells = rows.cells();
    if (cells[at + BINS] != BinLists.EMPTY) {
      cells[at + BINS] = rows.bins().addCopy(source.bins(), (int) cells[at + BINS]);
    }
  }

  /** Merges the bins of a row of {@code source} into a row's, before their other cells merge. */
  static void merge(Table rows, int i, Table source, int j) {
    long[] a = rows.cells();
    long[] b = source.cells();
    a[i + BINNING] = Math.max(a[i + BINNING], b[j + BINNING]);
    if (a[i + BINNING] >= OPTED_OUT) {
      a[i + BINS] = BinLists.EMPTY;
      return;
    }
    if (a[i + BINS] == BinLists.EMPTY) {
      boolean allEqual =
          a[i + MIN] == a[i + MAX] && a[i + MIN] == b[j + MIN] && a[i + MIN] == b[j + MAX];
      if (allEqual || a[i + COUNT] + b[j + COUNT] <= 2) {
        return;
      }
      addImplied(rows, i, a, i);
    }
    if (b[j + BINS] == BinLists.EMPTY) {
      addImplied(rows, i, b, j);
    } else {
      a[i + BINS] = rows.bins().addAll((int) a[i + BINS], source.bins(), (int) b[j + BINS]);
    }
    if (rows.bins().isCompactionDue(rows.rows())) {
      compact(rows);
    }
  }

  /** Adds a sample to a row's list; false if it has none, or the lists are due for compacting. */
  static boolean addToList(Table rows, int at, double sample) {
    if (rows.cells()[at + BINS] == BinLists.EMPTY
        || rows.bins().isCompactionDue(rows.end() / WIDTH)) {
      return false;
    }
    add(rows, at, BinScale.binOf(sample), 1);
    return true;
  }

  private static void addImplied(Table rows, int at, long[] source, int from) {
    add(rows, at, binOf(source[from + MAX]), 1);
    if (source[from + COUNT] > 1) {
      add(rows, at, binOf(source[from + MIN]), source[from + COUNT] - 1);
    }
  }

  private static void compact(Table rows) {
    long[] cells = rows.cells();
    Table.BinScratch scratch = rows.binScratch();
    scratch.lists.clear();
    for (int at = 0; at < rows.end(); at += WIDTH) {
      if (cells[at + BINS] != BinLists.EMPTY) {
        cells[at + BINS] = scratch.lists.compact(settle(rows, at, scratch.counts));
      }
    }
    rows.swapBinsWithScratch();
  }
}
