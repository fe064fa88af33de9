package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.List;

/** Finds the level in an entry of a log. */
final class LogLevels {
  /** The severities of syslog, by their number. */
  static final List<String> SEVERITIES =
      List.of("emerg", "alert", "crit", "err", "warning", "notice", "info", "debug");

  /** The levels that glog shortens to their initials. */
  static final List<String> GLOG = List.of("INFO", "WARNING", "ERROR", "FATAL");

  private static final String[] NAMES =
      ("info warn error debug trace warning fatal notice critical crit severe err alert emerg"
              + " emergency panic fine finer finest config verbose information note inf wrn dbg ftl"
              + " vrb eror dbug erro log")
          .split(" ", -1);

  /** Threads, hosts and loggers may come first, but the level is not deep in the message. */
  private static final int SEARCHED_BYTES = 120;

  private LogLevels() {}

  /** Whether a word is a level, in any letter case. */
  static boolean isLevel(byte[] bytes, int from, int to) {
    for (String name : NAMES) {
      if (Ascii.spells(bytes, from, to, name)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a range has a level. */
  static boolean isIn(byte[] bytes, int from, int to) {
    ParsedRow row = new ParsedRow(1);
    row.clear(to);
    find(bytes, from, to, row, 0);
    return row.has(0);
  }

  /**
   * Fills a slot with the first level in what follows an entry's time. So that the "error" of a
   * sentence is not taken for one, it must be the first word, in capitals, or close a bracket.
   * Android's is one letter after the numbers of process and thread, and Telegraf's one before an
   * exclamation mark.
   */
  static void find(byte[] bytes, int from, int end, ParsedRow row, int slot) {
    boolean first = true;
    boolean onlyNumbers = true;
    for (int at = from; at < Math.min(end, from + SEARCHED_BYTES); at++) {
      int start = at;
      boolean capitals = true;
      while (Ascii.isLetter(bytes[at]) || Ascii.isDigit(bytes[at]) || bytes[at] == '_') {
        capitals &= bytes[at++] <= 'Z';
      }
      if (at > start) {
        boolean bracketed =
            "]>|".indexOf(bytes[at]) >= 0 && start > 0 && "[<|:".indexOf(bytes[start - 1]) >= 0;
        boolean alone =
            bytes[at] != '=' && bytes[at] != '-' && bytes[at] != '.' && bytes[at] != '/';
        boolean plausible = capitals || bracketed || (first && at - start > 3);
        boolean initial =
            onlyNumbers
                && at == start + 1
                && "VDIWEF".indexOf(bytes[start]) >= 0
                && (bytes[at] == '/' || bytes[at] == '!' || (bytes[at] == ' ' && !first));
        if (initial || (alone && plausible && isLevel(bytes, start, at))) {
          row.set(slot, start, at);
          return;
        }
        first = false;
        onlyNumbers &= Ascii.isDigit(bytes[start]);
      }
    }
  }
}
