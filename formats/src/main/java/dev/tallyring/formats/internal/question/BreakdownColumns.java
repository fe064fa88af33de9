package dev.tallyring.formats.internal.question;

import dev.tallyring.formats.internal.output.Column;
import dev.tallyring.formats.internal.output.Format;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Peak;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say what peaks were made of.
 *
 * @param key the label
 * @param parts its values that have a column each
 * @param rest what the last column holds of all other values
 */
record BreakdownColumns(String key, Set<String> parts, Rest rest) {
  static final BreakdownColumns NONE = whole("", Set.of());

  private static final int DATE_CHARS = "2024-03-01T".length();
  private static final int GROUP_CHARS = 14;
  private static final int MARK_CHARS = 11;

  /** The column of the values that have none of their own. */
  enum Rest {
    ABSENT,
    SUM,
    HIGHEST
  }

  static BreakdownColumns whole(String key, Set<String> values) {
    return new BreakdownColumns(key, values, Rest.ABSENT);
  }

  /**
   * This breakdown if it fits a table's line, and else its largest parts and the rest.
   *
   * @param addsUp whether a peak's value is the sum of its parts
   */
  BreakdownColumns fitted(List<Peak> peaks, ZoneId zone, int lineWidth, boolean addsUp) {
    // A part is as large as its share of the peak that it matters most to.
    Map<String, Double> sizes = new HashMap<>();
    int numberChars = "value".length();
    int leadChars = 0;
    boolean marked = false;
    for (Peak peak : peaks) {
      double whole = addsUp ? Math.max(peak.value().doubleValue(), Double.MIN_NORMAL) : 1;
      peak.breakdown()
          .forEach((part, value) -> sizes.merge(part, value.doubleValue() / whole, Math::max));
      numberChars = Math.max(numberChars, Numbers.rounded(peak.value(), 6).length());
      leadChars = Math.max(leadChars, leadChars(peak, zone));
      marked |= !peak.exact();
    }
    int free = lineWidth - leadChars - numberChars - (marked ? MARK_CHARS : 0);
    int needed = 0;
    for (String part : parts) {
      needed += width(part, numberChars);
    }
    if (needed <= free || parts.size() <= 2) {
      return this;
    }
    List<String> ranked = new ArrayList<>(parts);
    ranked.sort(
        Comparator.comparingDouble(part -> -sizes.getOrDefault(part, Double.NEGATIVE_INFINITY)));
    Rest others = addsUp ? Rest.SUM : Rest.HIGHEST;
    free -= Math.max(heading(others).length(), numberChars) + 2;
    Set<String> largest = new LinkedHashSet<>();
    for (String part : ranked) {
      free -= width(part, numberChars);
      if (free < 0 && !largest.isEmpty()) {
        break;
      }
      largest.add(part);
    }
    return new BreakdownColumns(key, largest, others);
  }

  /** What a narrow table needs before a peak's value. An end within a day needs no date. */
  private static int leadChars(Peak peak, ZoneId zone) {
    boolean dated = Duration.between(peak.start(), peak.end()).toDays() > 0;
    int timeChars = Times.iso(peak.start(), zone).length() + 2;
    return GROUP_CHARS * peak.group().size() + 2 * timeChars - (dated ? 0 : DATE_CHARS);
  }

  List<Column> columns(Column.Type type) {
    List<Column> columns = new ArrayList<>();
    for (String part : parts) {
      columns.add(new Column(key + "=" + part, type));
    }
    if (rest != Rest.ABSENT) {
      columns.add(new Column(heading(rest), type));
    }
    return columns;
  }

  void addCells(Peak peak, List<@Nullable Object> cells) {
    for (String part : parts) {
      cells.add(peak.breakdown().get(part));
    }
    if (rest != Rest.ABSENT) {
      Number others = null;
      for (Map.Entry<String, Number> part : peak.breakdown().entrySet()) {
        if (!parts.contains(part.getKey())) {
          others = others == null ? part.getValue() : join(others, part.getValue());
        }
      }
      cells.add(others);
    }
  }

  private Number join(Number one, Number other) {
    if (rest == Rest.HIGHEST) {
      return one.doubleValue() >= other.doubleValue() ? one : other;
    } else if (one instanceof Long a && other instanceof Long b) {
      return a + b;
    }
    return one.doubleValue() + other.doubleValue();
  }

  private int width(String part, int numberChars) {
    int heading = Text.width(Text.printable(key + "=" + part));
    return Math.max(Math.min(heading, Format.SHORT_HEADING_CHARS), numberChars) + 2;
  }

  private static String heading(Rest rest) {
    return rest == Rest.SUM ? "other" : "highest other";
  }
}
