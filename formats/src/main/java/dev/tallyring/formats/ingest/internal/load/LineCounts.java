package dev.tallyring.formats.ingest.internal.load;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What some records held. */
final class LineCounts {
  /** How many bad lines are kept, to show some and to find what they have in common. */
  static final int MAX_FAULTS = 50;

  /**
   * A bad line, counted from 0 at the first of these records.
   *
   * @param position where it starts in the text
   * @param text its start
   */
  record Fault(long line, long position, String problem, String text) {}

  final List<Fault> faults = new ArrayList<>();
  long lines;
  long heldLines;
  long deferredLines;
  long records;
  long filtered;
  long badLines;
  long continuations;
  long datedContinuations;
  long firstDatedContinuation = -1;
  long foreign;
  long missingValues;
  long repeatedValues;
  long textValues;
  long shortSpans;
  long untimed;
  boolean hasLegacyText;
  long firstMillis = Long.MAX_VALUE;
  long lastMillis = -1;

  /** Widens the time that was written to. */
  void cover(long millis) {
    if (millis < firstMillis) {
      firstMillis = millis;
    }
    if (millis > lastMillis) {
      lastMillis = millis;
    }
  }

  /** Counts the line that comes next as bad. */
  void fail(long position, String problem, Supplier<String> text) {
    if (badLines++ < MAX_FAULTS) {
      faults.add(new Fault(lines, position, problem, text.get()));
    }
  }

  /** Counts lines, of the record that comes next, that were taken as part of an entry. */
  void continueEntry(int count, int dated) {
    continuations += count;
    datedContinuations += dated;
    firstDatedContinuation =
        dated > 0 && firstDatedContinuation < 0 ? lines : firstDatedContinuation;
  }

  /** Says that the lines so far were judged by an earlier import. */
  void markHeld() {
    heldLines = lines;
    records = 0;
    filtered = 0;
    continuations = 0;
    datedContinuations = 0;
    firstDatedContinuation = -1;
    foreign = 0;
  }

  /** Adds the records that follow these. */
  void append(LineCounts next) {
    for (Fault fault : next.faults) {
      if (faults.size() < MAX_FAULTS) {
        faults.add(
            new Fault(lines + fault.line(), fault.position(), fault.problem(), fault.text()));
      }
    }
    if (firstDatedContinuation < 0 && next.firstDatedContinuation >= 0) {
      firstDatedContinuation = lines + next.firstDatedContinuation;
    }
    lines += next.lines;
    heldLines += next.heldLines;
    records += next.records;
    filtered += next.filtered;
    badLines += next.badLines;
    continuations += next.continuations;
    datedContinuations += next.datedContinuations;
    foreign += next.foreign;
    missingValues += next.missingValues;
    repeatedValues += next.repeatedValues;
    textValues += next.textValues;
    shortSpans += next.shortSpans;
    untimed += next.untimed;
    hasLegacyText |= next.hasLegacyText;
    firstMillis = Math.min(firstMillis, next.firstMillis);
    lastMillis = Math.max(lastMillis, next.lastMillis);
  }
}
