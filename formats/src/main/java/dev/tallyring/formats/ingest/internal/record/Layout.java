package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a record that a reader has parsed: fixed text, with runs of varying text between.
 * Programs write line after line in one shape, and checking a shape is far quicker than parsing.
 *
 * <p>A reader gives each run stops that include every byte with a meaning there. So a record that
 * fits parses as the one that was learned did, and one that does not fit is parsed in full.
 */
public final class Layout {
  private static final int MAX_RUNS = 256;
  private static final int MAX_RECORD_BYTES = 1 << 14;

  /** Where shapes alternate, learning each would cost more than it saves. */
  private static final int MISSES_PER_LESSON = 16;

  /**
   * A kind of varying text. It ends before a byte that is less than {@code floor} or equals one of
   * the stops, each given as a word of that byte.
   *
   * @param jsonScalar whether it must also be a number, true or false
   */
  public record Varying(long floor, long stop1, long stop2, long stop3, boolean jsonScalar) {
    /** One digit or more. */
    public static final Varying DIGITS = until(0, 0, 0, 0);

    /** Text between quotes, without escapes. */
    public static final Varying QUOTED = until(' ', '"', '\\', '\\');

    public static Varying until(int floor, int stop1, int stop2, int stop3) {
      return new Varying(
          Ascii.repeat(floor),
          Ascii.repeat(stop1),
          Ascii.repeat(stop2),
          Ascii.repeat(stop3),
          false);
    }

    public Varying asJsonScalar() {
      return new Varying(floor, stop1, stop2, stop3, true);
    }

    /** Where the run that starts at {@code from} ends, or -1 if it is not of this kind. */
    public int end(byte[] bytes, int from) {
      for (int at = from; ; at += 8) {
        long word = Ascii.word(bytes, at);
        long mask =
            floor == 0 ? Ascii.nonDigits(word) : Ascii.belowOrAny(word, floor, stop1, stop2, stop3);
        if (mask != 0) {
          int end = at + Ascii.first(mask);
          boolean wrong =
              floor == 0 ? end == from : jsonScalar && !JsonScalars.isScalar(bytes, from, end);
          return wrong ? -1 : end;
        }
      }
    }
  }

  /** Fixed text and the run after it. The last step has no run, and no next step. */
  private static final class Step {
    int length;
    long word0;
    long mask0;
    long word1;
    long mask1;
    byte[] rest = new byte[0];
    Varying run = Varying.DIGITS;
    int slot;
    @Nullable Step next;

    void fix(byte[] bytes, int from, int to) {
      length = to - from;
      mask0 = Ascii.low(Math.min(8, length));
      mask1 = Ascii.low(Math.max(0, Math.min(8, length - 8)));
      word0 = Ascii.word(bytes, from) & mask0;
      word1 = Ascii.word(bytes, from + 8) & mask1;
      if (length > 16) {
        rest = rest.length < length ? new byte[2 * length] : rest;
        System.arraycopy(bytes, from + 16, rest, 0, length - 16);
      }
    }

    boolean fits(byte[] bytes, int at, int limit) {
      long difference =
          ((Ascii.word(bytes, at) & mask0) ^ word0) | ((Ascii.word(bytes, at + 8) & mask1) ^ word1);
      return difference == 0
          && (length <= 16
              || (at + length <= limit
                  && Arrays.equals(bytes, at + 16, at + length, rest, 0, length - 16)));
    }
  }

  private final List<Step> pool = new ArrayList<>();
  private @Nullable Step first;
  private int misses;
  private boolean learning;
  private boolean stale;
  private int runs;
  private int start;
  private int fixedFrom;

  /**
   * Reads a record, if it fits.
   *
   * @return its end; or -1, and then the reader must parse it and report each {@link #run}
   */
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    int next = fit(bytes, from, limit, row.bounds, 0);
    return next >= 0 ? next : miss(from, limit, row);
  }

  /** Reads the records that fit, as {@link RecordReader#readRun} does. */
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    if (stale) {
      // A slot that this shape lacks must not keep what another shape put there.
      Arrays.fill(rows.bounds(), 0);
      stale = false;
    }
    int at = from;
    rows.clear();
    while (rows.hasRoom() && at < to) {
      int next = fit(bytes, at, limit, rows.bounds(), rows.nextBase());
      if (next < 0) {
        break;
      }
      rows.add(at);
      at = next;
    }

    return at;
  }

  /** Returns the end of a record that fits, whose slots go to {@code bounds}, or else -1. */
  private int fit(byte[] bytes, int from, int limit, int[] bounds, int base) {
    int at = from;
    for (Step step = firstFor(bytes, at);
        step != null && step.fits(bytes, at, limit);
        step = step.next) {
      at += step.length;
      if (step.next == null) {
        return at;
      }
      int end = step.run.end(bytes, at);
      if (end < 0) {
        break;
      }
      if (step.slot >= 0) {
        bounds[base + 2 * step.slot] = at;
        bounds[base + 2 * step.slot + 1] = end;
      }
      at = end;
    }
    return -1;
  }

  /** A comment fits no shape, whatever follows its mark. */
  private @Nullable Step firstFor(byte[] bytes, int at) {
    return bytes[at] == '#' ? null : first;
  }

  private int miss(int from, int limit, ParsedRow row) {
    row.clear(limit);
    learning = misses++ % MISSES_PER_LESSON == 0;
    if (learning) {
      first = null;
      runs = 0;
      start = from;
      fixedFrom = from;
    }
    return -1;
  }

  /** Takes the next varying part of the record that is being parsed, and its slot or -1. */
  public void run(byte[] bytes, int from, int to, Varying run, int slot) {
    learning = learning && runs < MAX_RUNS && to - start < MAX_RECORD_BYTES;
    if (learning) {
      Step step = fixUpTo(bytes, from);
      step.run = run;
      step.slot = slot;
      fixedFrom = to;
    }
  }

  /** Says that the record has something that a layout cannot stand for. */
  public void abandon() {
    learning = false;
  }

  /** Ends a record that was well formed, and has no line feed before its last byte. */
  public void end(byte[] bytes, int to) {
    if (learning && to - start < MAX_RECORD_BYTES) {
      fixUpTo(bytes, to);
      first = pool.get(0);
      stale = true;
    }
    learning = false;
  }

  private Step fixUpTo(byte[] bytes, int to) {
    if (runs == pool.size()) {
      pool.add(new Step());
    }
    Step step = pool.get(runs);
    step.fix(bytes, fixedFrom, to);
    step.next = null;
    if (runs > 0) {
      pool.get(runs - 1).next = step;
    }
    runs++;
    return step;
  }
}
