package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Says what the bad lines of a file have in common, and whether skipping them is good advice.
 *
 * <p>Lines are seldom bad at random: a proxy writes other text for its 503s, and a duration changes
 * its unit at the peak. So a bad line with a time in it is taken for data, and skipping is advised
 * only for lines without, such as a table's total. What the bad lines share is found by their
 * words: those that all of them have, and few of the lines at the start of the file.
 */
final class BadLines {
  /** After a bad line, the import reads so much further to find others like it. */
  static final int LOOKAHEAD_BYTES = 1 << 20;

  private static final Pattern TIME =
      Pattern.compile("\\d:\\d\\d|\\d{8}|\\d[-/.](\\d\\d?|\\p{L}{3})[-/.]\\d");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("\"\\s*+:|[\\s,;|\"\\[\\]{}]");
  private static final int COMPARED_LINES = 200;

  private final Source source;
  private final List<LineCounts.Fault> faults;

  BadLines(Source source, List<LineCounts.Fault> faults) {
    this.source = source;
    this.faults = faults;
  }

  /** The error for the first bad line. If the file ends inside that, it is {@code cut}. */
  BadFile error(boolean cut) {
    LineCounts.Fault first = faults.get(0);
    List<LineCounts.Fault> near = new ArrayList<>(faults);
    near.removeIf(fault -> fault.position() > first.position() + LOOKAHEAD_BYTES);
    StringBuilder text = new StringBuilder(first.problem());
    text.append(cut ? " The file ends inside this line, so it may be cut short." : "");
    if (near.size() > 1) {
      text.append(" At least ")
          .append(near.size())
          .append(" lines are bad.")
          .append(inCommon(near));
    }
    // A line that was cut is worth nothing, but one with a strange value may well be whole.
    boolean data =
        (!cut || first.problem().startsWith("The value"))
            && near.stream().anyMatch(BadLines::seemsData);
    text.append(
        data
            ? " Nothing was stored. Such lines look like data, and leaving them out would change the answers."
            : " Nothing was stored; `skipBad` would skip such lines.");
    return new BadFile(first.line() + 1, text.toString());
  }

  /** A warning about lines that were skipped, if they share something or look like data. */
  Optional<String> warning(long skipped) {
    String common = faults.size() > 1 ? inCommon(faults) : "";
    if (common.isEmpty() && faults.stream().noneMatch(BadLines::seemsData)) {
      return Optional.empty();
    }
    String which =
        skipped > faults.size()
            ? "The first " + faults.size() + " skipped lines look"
            : skipped > 1 ? "The skipped lines look" : "The skipped line looks";
    return Optional.of(which + " like data, which the answers now lack." + common);
  }

  private static boolean seemsData(LineCounts.Fault fault) {
    return TIME.matcher(fault.text()).find();
  }

  /** A sentence after a space, or nothing. */
  private String inCommon(List<LineCounts.Fault> bad) {
    Set<String> shared = wordsOf(bad.get(0).text());
    Set<String> texts = new HashSet<>();
    for (LineCounts.Fault fault : bad) {
      shared.retainAll(wordsOf(fault.text()));
      texts.add(fault.text());
    }
    List<Set<String>> others =
        Texts.decode(source.head(), 0, source.headLength())
            .lines()
            .filter(line -> !line.isBlank() && !texts.contains(Feeder.startOf(line)))
            .limit(COMPARED_LINES)
            .map(BadLines::wordsOf)
            .toList();
    shared.removeIf(
        word -> 4 * others.stream().filter(words -> words.contains(word)).count() > others.size());
    if (!shared.isEmpty() && !others.isEmpty()) {
      return " All of them have " + Texts.list(shared, 6) + ", unlike most others.";
    }
    long first = bad.get(0).line();
    boolean adjacent = bad.get(bad.size() - 1).line() - first == bad.size() - 1;
    return adjacent && bad.stream().anyMatch(BadLines::seemsData)
        ? " They follow one another from line " + (first + 1) + " on."
        : "";
  }

  private static Set<String> wordsOf(String line) {
    Set<String> words = new LinkedHashSet<>(Arrays.asList(BETWEEN_WORDS.split(line, -1)));
    words.remove("");
    return words;
  }
}
