package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one field holds in the first records of a file. */
final class FieldSample {
  private final Field field;
  private final List<String> texts;
  private final int[] looks = new int[Look.values().length];
  private int filled;
  private int numbers;

  FieldSample(Field field, List<String> texts, TimeFormat format) {
    this.field = field;
    this.texts = texts;
    Stamp stamp = new Stamp();
    Numeral numeral = new Numeral();
    for (String text : texts) {
      byte[] bytes = Texts.encode(text);
      int length = Texts.lengthOf(bytes);
      if (!Numeral.isMissing(bytes, 0, length)) {
        filled++;
        looks[format.look(bytes, 0, length, stamp).ordinal()]++;
        numbers += numeral.isNumber(bytes, 0, length) ? 1 : 0;
      }
    }
  }

  Field field() {
    return field;
  }

  /** The field's name, as it is compared with the names of times. */
  String name() {
    return Hints.bare(field.name());
  }

  /** One text for each record, empty where that lacks the field. */
  List<String> texts() {
    return texts;
  }

  /** The most frequent look. A time wins a tie, so that a bad line is reported as such. */
  Look look() {
    Look best = Look.OTHER;
    for (Look look : Look.values()) {
      int count = looks[look.ordinal()];
      int most = looks[best.ordinal()];
      best = count > most || (count == most && count > 0 && look.isTime()) ? look : best;
    }
    // Spreadsheets leave out the time of day at midnight.
    return best == Look.DATE && looks[Look.DATE_AND_CLOCK.ordinal()] > 0
        ? Look.DATE_AND_CLOCK
        : best;
  }

  /** Whether at least half of the records have something here. */
  boolean isUsual() {
    return filled > 0 && 2 * filled >= texts.size();
  }

  boolean holdsNumbers() {
    return 2 * numbers > filled;
  }

  /** Whether at least half of the texts that are not empty match a pattern, and one does. */
  boolean mostly(String regex) {
    Pattern pattern = Pattern.compile(regex);
    int matches = 0;
    for (String text : texts) {
      matches += pattern.matcher(text).matches() ? 1 : 0;
    }
    return matches > 0 && 2 * matches >= filled;
  }

  /** Whether there are texts, and all match a pattern. */
  boolean all(String regex) {
    return !texts.isEmpty() && texts.stream().allMatch(Pattern.compile(regex).asMatchPredicate());
  }

  /**
   * Whether the texts end in slots such as 08:00-08:30. Without blanks that is also a time with an
   * offset, but an offset does not move with the time, nor is it the next row's time.
   */
  boolean holdsClockRanges() {
    if (texts.isEmpty()
        || texts.get(0).indexOf(':') == texts.get(0).lastIndexOf(':')
        || !texts.get(0).contains("-")) {
      return false;
    }
    Pattern range = Pattern.compile("(?:[^:]* )?(\\d\\d?:\\d\\d)( ?)- ?(\\d\\d?:\\d\\d)");
    Set<String> starts = new HashSet<>();
    Set<String> ends = new HashSet<>();
    boolean spaced = false;
    for (String text : texts) {
      Matcher found = range.matcher(text);
      if (found.matches()) {
        starts.add(found.group(1));
        ends.add(found.group(3));
        spaced |= !found.group(2).isEmpty();
      }
    }
    return spaced
        || (starts.size() > 1
            && ends.size() >= starts.size()
            && !Collections.disjoint(starts, ends));
  }

  /** The length of the longest text. */
  int width() {
    int width = 0;
    for (String text : texts) {
      width = Math.max(width, text.length());
    }
    return width;
  }
}
