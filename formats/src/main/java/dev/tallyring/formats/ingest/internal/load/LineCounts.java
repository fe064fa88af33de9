package dev.tallyring.formats.ingest.internal.load;

import java.util.ArrayList;
import java.util.List;

/** What some records held. */
final class LineCounts {
  /** How many bad lines are told in full. */
  static final int MAX_EXAMPLES = 5;

  /** A bad line, counted from 0 at the first of these records. */
  record Fault(long line, String problem) {}

  final List<Fault> faults = new ArrayList<>();
  long lines;
  long heldLines;
  long deferredLines;
  long records;
  long badLines;
  long continuations;
  long missingValues;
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
  void fail(String problem) {
    if (badLines++ < MAX_EXAMPLES) {
      faults.add(new Fault(lines, problem));
    }
  }

  /** Adds the records that follow these. */
  void append(LineCounts next) {
    for (Fault fault : next.faults) {
      if (faults.size() < MAX_EXAMPLES) {
        faults.add(new Fault(lines + fault.line(), fault.problem()));
      }
    }
    lines += next.lines;
    heldLines += next.heldLines;
    records += next.records;
    badLines += next.badLines;
    continuations += next.continuations;
    missingValues += next.missingValues;
    textValues += next.textValues;
    shortSpans += next.shortSpans;
    untimed += next.untimed;
    hasLegacyText |= next.hasLegacyText;
    firstMillis = Math.min(firstMillis, next.firstMillis);
    lastMillis = Math.max(lastMillis, next.lastMillis);
  }
}
