package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file.
 *
 * @param fields the fields that options name
 * @param timeFormat how times are spelled
 * @param delimiter the character between columns, if given
 * @param header whether a row names the columns, if given
 */
public record Hints(
    List<String> fields,
    TimeFormat timeFormat,
    @Nullable Character delimiter,
    @Nullable Boolean header) {

  private static final Pattern TIME_WORD =
      Pattern.compile("time|date|stamp|epoch|datum|zeit|[a-z]_(at|ts)$");
  private static final Pattern MEASUREMENT =
      Pattern.compile("[(\\[](?:[mnuμ]?s|(?:sec|second|min|minute|hr|hour|day)s?|[hd%]|°.)[)\\]]$");

  private static final Set<String> TIME_NAMES =
      Set.of(
          ("time timestamp ts t date datetime @timestamp @t _time date_time date/time time_stamp"
                  + " epoch unixtime unix_time time_local time_iso8601 asctime event_time day month"
                  + " year ds dt when datum zeit uhrzeit zeitstempel fecha hora heure tijd"
                  + " __realtime_timestamp date_and_time")
              .split(" ", -1));

  /** Whether a field's name says that it is the time, and nothing else. */
  public static boolean isTimeName(String name) {
    return TIME_NAMES.contains(bare(name).replace(' ', '_'));
  }

  /** A name's {@link Texts#stem}, unless its unit shows a measurement, as in "Time (s)". */
  public static String bare(String name) {
    String folded = Texts.fold(name);
    String stem = Texts.stem(name);
    return stem.equals(folded) || MEASUREMENT.matcher(folded).find() ? folded : stem;
  }

  /** Whether a field's name has a word for time in it. */
  public static boolean suggestsTime(String name) {
    return isTimeName(name) || TIME_WORD.matcher(Texts.fold(name)).find();
  }

  /** Whether an option names a column by its number. */
  public boolean hasColumnNumbers() {
    for (String field : fields) {
      if (field.matches("[\\d+ ]+")) {
        return true;
      }
    }
    return false;
  }

  /** Whether an option names this field, alone or as a part of F1+F2. */
  public boolean names(String name) {
    String folded = Texts.fold(name);
    String stem = Texts.stem(name);
    for (String field : fields) {
      for (String part : field.split("\\+", -1)) {
        if (Texts.fold(part).equals(folded)
            || Texts.fold(field).equals(folded)
            || Texts.fold(part).equals(stem)) {
          return true;
        }
      }
    }
    return false;
  }
}
