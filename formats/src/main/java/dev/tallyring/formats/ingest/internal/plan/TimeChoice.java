package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the field or fields with a record's time, where the file leaves no doubt. */
final class TimeChoice {
  private static final List<List<String>> CALENDAR =
      List.of(
          List.of("year", "yr", "yy", "yyyy", "jahr"),
          List.of("month", "mo", "mon", "mm", "mnth", "monat"),
          List.of("day", "dy", "dd", "dayofmonth", "day_of_month", "tag"),
          List.of("hour", "hr", "hh", "stunde"),
          List.of("minute", "min", "mm", "mn"),
          List.of("second", "sec"));

  private static final Set<String> CLOCK_NAMES =
      Set.of("time", "zeit", "uhrzeit", "hora", "heure", "tijd");

  /** Names that are as likely to be of something else, if they have small numbers. */
  private static final Set<String> VAGUE_NAMES = Set.of("t", "dt", "ds", "day", "month", "year");

  /** A quarter, a week or a month, which beside a date is only a heading for it. */
  private static final String PERIOD = "\\d{4}[- ]?[QMW]\\d+|Q\\d.\\d{4}|\\d{4}-\\d\\d";

  /** A way to get a time: one field, or a date and a time of day. */
  private record Candidate(List<FieldSample> parts, Look look) {
    boolean isNamed() {
      return Hints.isTimeName(path());
    }

    /** Whether the last part of its dotted path is a time's name. */
    boolean endsNamed() {
      return Hints.isTimeName(path().substring(path().lastIndexOf('.') + 1));
    }

    boolean isNested() {
      return parts.get(0).field().column() == Field.KEYED && path().contains(".");
    }

    /** MongoDB wraps each time in an object. */
    private String path() {
      return parts.get(0).name().replace(".$date", "");
    }

    List<Field> fields() {
      List<Field> fields = new ArrayList<>();
      parts.forEach(part -> fields.add(part.field()));
      return fields;
    }

    String name() {
      return TimeColumn.nameOf(fields());
    }
  }

  private final Survey survey;
  private final ImportSettings settings;
  private final List<Field> taken;

  /** A choice among the fields other than {@code taken}. */
  TimeChoice(Survey survey, ImportSettings settings, List<Field> taken) {
    this.survey = survey;
    this.settings = settings;
    this.taken = taken;
  }

  List<Field> find() {
    Field own = survey.dialect().time();
    if (own != null) {
      return List.of(own);
    }
    List<FieldSample> columns = free();
    List<Candidate> candidates = candidates(columns);
    List<Field> calendar = calendar(columns);
    if (calendar.size() < 3) {
      List<Field> other = calendar.isEmpty() ? unnamedCalendar(columns) : ordinal(columns);
      calendar = other.isEmpty() ? calendar : other;
    }
    if (calendar.size() >= 3 && candidates.stream().noneMatch(TimeChoice::isDated)) {
      return calendar;
    }
    // An id or a count of bytes may have the size of an epoch number.
    candidates = prefer(candidates, TimeChoice::isDated);
    if (candidates.isEmpty() || !isDated(candidates.get(0))) {
      List<Field> named = calendar.isEmpty() ? named(columns) : calendar;
      if (!named.isEmpty()) {
        return withDate(named);
      }
    }
    candidates = prefer(candidates, Candidate::isNamed);
    candidates = prefer(candidates, candidate -> !candidate.isNested());
    candidates = prefer(candidates, candidate -> candidate.isNested() && candidate.endsNamed());
    candidates = prefer(candidates, candidate -> candidate.look() != Look.DATE);
    candidates = prefer(candidates, candidate -> !candidate.parts().get(0).mostly(PERIOD));
    if (candidates.isEmpty()) {
      throw new BadFile(
          "No field holds a time in a known form. Name it with `time`, and its form with"
              + " `timeFormat`. "
              + new FieldLookup(survey).listing());
    }
    String name = candidates.get(0).name();
    if (name.endsWith(".0")
        && candidates.size() > 1
        && candidates.get(1).name().equals(name.replaceFirst("0$", "1"))) {
      throw BadFile.ambiguity(
          "The times are the items of one array, "
              + Texts.quote(name.substring(0, name.length() - 2))
              + ", but an import needs a record for each time. Rearrange the file, as jq's transpose does, or name one item with `time`.");
    }
    if (candidates.size() > 1 && !agree(candidates)) {
      throw BadFile.ambiguity(
          "Several fields hold times: "
              + Texts.list(candidates.stream().map(Candidate::name).toList(), 30)
              + ". Choose one with `time`, and another with `end` if the lines are spans.");
    }
    return candidates.get(0).fields();
  }

  /**
   * Joins a lone time of day with the date before it, or else the file's only date, unless {@code
   * date} gives the day.
   */
  List<Field> withDate(List<Field> time) {
    return withRest(withOwnDate(time));
  }

  private List<Field> withOwnDate(List<Field> time) {
    if (time.size() > 1
        || survey.dialect().time() != null
        || survey.columns(time, settings.timeFormatOrCommon()).get(0).look() != Look.CLOCK) {
      return time;
    }
    List<FieldSample> dates = looking(free(), Look.DATE);
    List<Field> joined = new ArrayList<>(withDateBefore(time));
    if (joined.size() == 1 && dates.size() == 1 && settings.date == null) {
      joined.add(0, dates.get(0).field());
    }
    return joined;
  }

  /**
   * Adds the columns for AM or PM, the zone and the year that follow a time, however it was named.
   */
  List<Field> withRest(List<Field> time) {
    if (time.isEmpty()
        || survey.dialect().time() != null
        || time.get(time.size() - 1).column() == Field.KEYED) {
      return time;
    }
    List<Field> joined = new ArrayList<>(time);
    List<FieldSample> columns = survey.columns(settings.timeFormatOrCommon());
    List<FieldSample> named = new ArrayList<>();
    for (Field field : time) {
      columns.stream().filter(column -> column.field().equals(field)).forEach(named::add);
    }
    if (named.size() == time.size()) {
      List<FieldSample> parts =
          new TimeParts(columns, settings.timeFormatOrCommon()).withRest(named);
      parts.subList(time.size(), parts.size()).forEach(part -> joined.add(part.field()));
    }
    return joined;
  }

  /** Joins a lone time of day with a date in the column right before it. */
  List<Field> withDateBefore(List<Field> time) {
    if (time.size() == 1
        && settings.date == null
        && time.get(0).column() > 0
        && survey.columns(time, settings.timeFormatOrCommon()).get(0).look() == Look.CLOCK) {
      for (FieldSample date : looking(free(), Look.DATE)) {
        if (date.field().column() == time.get(0).column() - 1) {
          return List.of(date.field(), time.get(0));
        }
      }
    }
    return time;
  }

  /** The field that would tell the time of day, if the chosen time is a date alone. */
  @Nullable Field unusedClock(List<Field> time) {
    if (time.size() > 1
        || survey.dialect().time() != null
        || survey.columns(time, settings.timeFormatOrCommon()).get(0).look() != Look.DATE) {
      return null;
    }
    for (FieldSample column : free()) {
      boolean hour =
          column.name().matches("(hour|hr|he)([_ ].*)?") && column.all("[01]?\\d|2[0-4]");
      if (column.isUsual() && (column.look() == Look.CLOCK || hour)) {
        return column.field();
      }
    }
    return null;
  }

  private List<FieldSample> free() {
    List<FieldSample> columns = new ArrayList<>(survey.columns(settings.timeFormatOrCommon()));
    columns.removeIf(column -> taken.contains(column.field()));
    return columns;
  }

  private List<Candidate> candidates(List<FieldSample> columns) {
    List<FieldSample> dates = looking(columns, Look.DATE);
    List<FieldSample> clocks = looking(columns, Look.CLOCK);
    TimeParts neighbours = new TimeParts(columns, settings.timeFormatOrCommon());
    List<FieldSample> joined = new ArrayList<>();
    List<Candidate> candidates = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      FieldSample column = columns.get(i);
      if (!column.isUsual() || !column.look().isTime() || joined.contains(column)) {
        continue;
      }
      FieldSample clock = clockOf(column, columns, dates.size() == 1 && clocks.size() == 1);
      List<FieldSample> parts =
          clock != null
              ? withClock(column, clock, columns)
              : column.look() == Look.CLOCK ? neighbours.withDateBefore(column) : List.of(column);
      Look look = parts.size() > 1 ? Look.DATE_AND_CLOCK : column.look();
      parts = neighbours.withRest(parts);
      joined.addAll(parts);
      // An id may have the size of an epoch number.
      if (look != Look.EPOCH || !column.name().matches("(.*[_. ])?id")) {
        candidates.add(new Candidate(parts, look));
      }
    }
    return candidates;
  }

  /** The time of day that goes with a date: the one after it, or else the only one. */
  private static @Nullable FieldSample clockOf(
      FieldSample date, List<FieldSample> columns, boolean onlyPair) {
    boolean midnights = date.look() == Look.DATE_AND_CLOCK && date.mostly(TimeColumn.MIDNIGHT);
    if (date.look() != Look.DATE && !midnights) {
      return null;
    }
    int next = columns.indexOf(date) + 1;
    for (int i = 0; i < columns.size(); i++) {
      FieldSample column = columns.get(i);
      boolean named = Hints.isTimeName(column.name());
      boolean clock =
          (column.look() == Look.CLOCK && (i == next || (onlyPair && named)))
              || (i == next && column.holdsClockRanges());
      boolean hour = CALENDAR.get(3).contains(column.name()) && column.mostly("\\d{1,2}");
      boolean digits =
          i == next
              && (CLOCK_NAMES.contains(column.name()) || isTwin(column, date))
              && column.mostly("\\d{1,6}|\\d\\d?(\\.\\d\\d){1,2}");
      if (column.isUsual() && (clock || hour || digits)) {
        return column;
      }
    }
    return null;
  }

  /** As "Time seen" is to "Date seen". */
  private static boolean isTwin(FieldSample clock, FieldSample date) {
    return date.name().contains("date") && date.name().replace("date", "time").equals(clock.name());
  }

  /** A date's time of day, with the columns of minutes and seconds that follow one of hours. */
  private static List<FieldSample> withClock(
      FieldSample date, FieldSample clock, List<FieldSample> columns) {
    List<FieldSample> parts = new ArrayList<>(List.of(date, clock));
    boolean goesOn = CALENDAR.get(3).contains(clock.name()) && clock.mostly("\\d{1,2}");
    int next = columns.indexOf(clock) + 1;
    for (int part = 4; goesOn && part < CALENDAR.size() && next < columns.size(); part++) {
      FieldSample column = columns.get(next++);
      goesOn = CALENDAR.get(part).contains(column.name()) && column.all("[0-5]?\\d");
      if (goesOn) {
        parts.add(column);
      }
    }
    return parts;
  }

  /** A year and the day in it, and perhaps an hour. */
  private static List<Field> ordinal(List<FieldSample> columns) {
    List<Field> parts = new ArrayList<>();
    for (List<String> names :
        List.of(CALENDAR.get(0), TimeColumn.DAY_OF_YEAR_NAMES, CALENDAR.get(3))) {
      int before = parts.size();
      for (FieldSample column : columns) {
        if (parts.size() == before && names.contains(column.name()) && column.mostly("\\d{1,4}")) {
          parts.add(column.field());
        }
      }
      if (parts.size() == before) {
        break;
      }
    }
    return parts.size() > 1 ? parts : List.of();
  }

  /** Year, month and day right before a time of day, whatever their names. */
  private static List<Field> unnamedCalendar(List<FieldSample> columns) {
    for (int i = 0; i + 3 < columns.size(); i++) {
      if (columns.get(i + 3).look() == Look.CLOCK
          && columns.get(i).all("(19|20)\\d\\d")
          && columns.get(i + 1).all("0?[1-9]|1[0-2]")
          && columns.get(i + 2).all("[0-2]?\\d|3[01]")) {
        return columns.subList(i, i + 4).stream().map(FieldSample::field).toList();
      }
    }
    return List.of();
  }

  private static List<FieldSample> looking(List<FieldSample> columns, Look look) {
    List<FieldSample> found = new ArrayList<>(columns);
    found.removeIf(column -> column.look() != look || !column.isUsual());
    return found;
  }

  private static boolean isDated(Candidate candidate) {
    return candidate.look() == Look.EPOCH
        ? Hints.suggestsTime(candidate.parts().get(0).name()) || candidate.endsNamed()
        : candidate.look() != Look.CLOCK;
  }

  private static List<Candidate> prefer(List<Candidate> candidates, Predicate<Candidate> better) {
    List<Candidate> best = new ArrayList<>(candidates);
    best.removeIf(better.negate());
    return best.isEmpty() ? candidates : best;
  }

  /** Year, month, day and so on, as far as the file has a column for each. */
  private static List<Field> calendar(List<FieldSample> columns) {
    List<Field> parts = new ArrayList<>();
    for (List<String> names : CALENDAR) {
      int before = parts.size();
      for (FieldSample column : columns) {
        if (parts.size() == before
            && names.contains(column.name())
            && !parts.contains(column.field())
            && column.mostly(
                before == 0 ? "\\d{4}" : before == 1 ? "\\d\\d?|\\p{L}+" : "\\d\\d?")) {
          parts.add(column.field());
        }
      }
      if (parts.size() == before) {
        break;
      }
    }
    List<FieldSample> clocks = looking(columns, Look.CLOCK);
    if (parts.size() == 3 && clocks.size() == 1 && Hints.isTimeName(clocks.get(0).name())) {
      parts.add(clocks.get(0).field());
    }
    return parts;
  }

  /** The field whose name says it is the time, so that each line tells what is wrong with it. */
  private static List<Field> named(List<FieldSample> columns) {
    List<Field> named = new ArrayList<>();
    for (FieldSample column : columns) {
      boolean vague = VAGUE_NAMES.contains(column.name()) && column.look() == Look.NUMBER;
      if (Hints.isTimeName(column.name()) && !vague) {
        named.add(column.field());
      }
    }
    return named.size() == 1 || (named.size() == 2 && columns.get(0).texts().isEmpty())
        ? named
        : List.of();
  }

  /** Whether all say the same second in each sampled record, so that the choice is no matter. */
  private boolean agree(List<Candidate> candidates) {
    TimeReader reader = TimeReader.ofPlainDates(settings.zone, settings.timeFormatOrCommon());
    Set<List<Long>> readings = new HashSet<>();
    for (Candidate candidate : candidates) {
      List<Long> seconds = new ArrayList<>();
      for (int row = 0; row < candidate.parts().get(0).texts().size(); row++) {
        StringJoiner text = new StringJoiner(" ");
        for (FieldSample part : candidate.parts()) {
          text.add(part.texts().get(row));
        }
        byte[] bytes = Texts.encode(text.toString());
        try {
          seconds.add(reader.read(bytes, 0, Texts.lengthOf(bytes), 0) / 1000);
        } catch (BadLine e) {
          return false;
        }
      }
      readings.add(seconds);
    }
    return readings.size() == 1;
  }
}
