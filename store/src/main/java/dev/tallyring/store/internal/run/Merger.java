package dev.tallyring.store.internal.run;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.PeakSeconds;
import dev.tallyring.store.internal.table.Sum;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** Merges runs, so that finding a series takes a few searches and not thousands. */
public final class Merger {
  /** How many runs are read side by side, each with a decoded block. */
  public static final int FAN_IN = 64;

  /** Each read asks every run whether it is concerned, so there are no more than this. */
  public static final int MAX_RUNS = 16 * FAN_IN;

  private Merger() {}

  /**
   * The same data in runs of which at most {@link #FAN_IN} touch any one hour. Those of a log in
   * time order mostly are so already.
   *
   * @param runs all of one shape and tier
   * @param pulse called often, so that the caller's thread can attend to other things
   */
  public static List<SortedRun> reduce(List<SortedRun> runs, Spill spill, Runnable pulse)
      throws IOException {
    if (areFew(runs)) {
      return runs;
    }
    List<SortedRun> merged = new ArrayList<>();
    for (int from = 0; from < runs.size(); from += FAN_IN) {
      merged.add(merge(runs.subList(from, Math.min(runs.size(), from + FAN_IN)), spill, pulse));
    }
    return reduce(merged, spill, pulse);
  }

  /** Whether {@link #reduce} would leave these runs as they are. */
  private static boolean areFew(List<SortedRun> runs) {
    if (runs.size() <= FAN_IN || runs.size() > MAX_RUNS) {
      return runs.size() <= FAN_IN;
    }
    long[] starts = runs.stream().mapToLong(run -> Tier.HOUR.floor(run.startSecond())).toArray();
    long[] ends = runs.stream().mapToLong(run -> Tier.HOUR.ceil(run.endSecond())).toArray();
    Arrays.sort(starts);
    Arrays.sort(ends);
    for (int run = FAN_IN; run < starts.length; run++) {
      if (starts[run] < ends[run - FAN_IN]) {
        return false;
      }
    }
    return true;
  }

  /** Some small runs of one shape and tier as one, on the heap. */
  public static SortedRun merge(List<SortedRun> runs) {
    try {
      return merge(runs, Spill.onHeap(), () -> {});
    } catch (IOException e) {
      throw new AssertionError("The heap is no disk.", e);
    }
  }

  /**
   * Goes key by key, and through each key a day at a time, which bounds memory. Where nothing
   * changes for longer, as in a span that ends years ahead, it goes on to the change.
   */
  private static SortedRun merge(List<SortedRun> runs, Spill spill, Runnable pulse)
      throws IOException {
    SortedRun first = runs.get(0);
    ByteReader reader = new ByteReader();
    List<RunCursor> cursors = new ArrayList<>();
    for (SortedRun run : runs) {
      cursors.add(new RunCursor(run, reader));
    }
    RunWriter writer = new RunWriter(first.shape(), first.tier(), spill);
    Sum sum = Sum.of(first.shape(), first.tier());
    for (long key = 0, doneUntil = 0; ; pulse.run()) {
      long nextKey = Long.MAX_VALUE;
      long from = Long.MAX_VALUE;
      for (Iterator<RunCursor> each = cursors.iterator(); each.hasNext(); ) {
        RunCursor cursor = each.next();
        if (!cursor.seek(key, doneUntil)) {
          each.remove();
        } else if (cursor.key() <= nextKey) {
          from =
              cursor.key() < nextKey ? cursor.startSecond() : Math.min(from, cursor.startSecond());
          nextKey = cursor.key();
        }
      }
      if (cursors.isEmpty()) {
        return spill.lastRun(writer.finish());
      }
      from = nextKey == key ? Math.max(from, doneUntil) : from;
      key = nextKey;
      doneUntil = Math.max(from + Tier.DAY.bucketSeconds(), nextChange(cursors, key, from));
      sum.reset(from, doneUntil, PeakSeconds.NONE);
      for (RunCursor cursor : cursors) {
        if (cursor.key() == key) {
          cursor.addRows(sum, from, doneUntil);
        }
      }
      writer.append(key, sum.finish());
    }
  }

  private static long nextChange(List<RunCursor> cursors, long key, long second) {
    long change = Long.MAX_VALUE;
    for (RunCursor cursor : cursors) {
      if (cursor.key() == key) {
        change =
            Math.min(
                change, cursor.startSecond() > second ? cursor.startSecond() : cursor.endSecond());
      }
    }
    return change;
  }
}
