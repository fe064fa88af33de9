package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.DateOrder;
import dev.tallyring.formats.ingest.internal.time.Days;
import dev.tallyring.formats.ingest.internal.time.EpochUnit;
import dev.tallyring.formats.ingest.internal.time.OrderEvidence;
import dev.tallyring.formats.ingest.internal.time.RepeatedHours;
import dev.tallyring.formats.ingest.internal.time.Spelling;
import dev.tallyring.formats.ingest.internal.time.Stamp;
import dev.tallyring.formats.ingest.internal.time.TimeFormat.Look;
import dev.tallyring.formats.ingest.internal.time.TimeReader;
import dev.tallyring.formats.ingest.internal.time.Years;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settles what a file's times leave open: the order of dates, years, and repeated hours. */
final class TimePlan {
  private static final Pattern ZONE_IN_NAME =
      Pattern.compile(
          "(GMT|UTC) ?[-+]0?[1-9][\\d:]*|\\b(CES?T|EES?T|MES?Z|[ECMPL][SD]T|[Ll]ocal)\\b|\\w+ (Standard|Daylight) Time");

  private final Survey survey;
  private final ImportSettings settings;
  private final TimeColumn start;
  private final @Nullable TimeColumn end;
  private final Days days;
  private final List<RowTimes> readers = new ArrayList<>();
  private boolean hasUnordered;
  private boolean hasYearless;
  private boolean hasLocal;
  private int sampledStamps;
  private @Nullable DateOrder order;
  private @Nullable Years years;
  private @Nullable RepeatedHours repeatedHours;

  /** Plans for the times in {@code start} and, if the records are spans, in {@code end}. */
  TimePlan(
      Survey survey,
      ImportSettings settings,
      List<Field> start,
      List<Field> end,
      LocalDateTime now) {
    this.survey = survey;
    this.settings = settings;
    this.start = TimeColumn.of(survey, start, settings);
    this.end = end.isEmpty() ? null : TimeColumn.of(survey, end, settings);
    this.days = findDays(now);
    scanStamps(false, (stamp, position) -> classify(stamp));
    order = this.start.format().order();
    if (hasUnordered && order == null) {
      order = findOrder(now.toLocalDate());
    }
    if (hasYearless) {
      years = findYears(now.toLocalDate());
    }
  }

  private boolean classify(Stamp stamp) {
    hasUnordered |= stamp.date() == Stamp.Date.UNORDERED;
    hasYearless |= stamp.date() == Stamp.Date.YEARLESS;
    hasLocal |= !stamp.hasOffset();
    return ++sampledStamps < 200;
  }

  private DateOrder findOrder(LocalDate today) {
    OrderEvidence evidence = new OrderEvidence(today.toEpochDay() + 2);
    scanStamps(
        true,
        (stamp, position) -> {
          evidence.add(stamp);
          return !evidence.isSettled();
        });
    DateOrder verdict = evidence.verdict();
    if (verdict == null) {
      throw BadFile.ambiguity(
          "No date in "
              + Texts.quote(TimeColumn.nameOf(start.fields()))
              + " shows whether the day or the month comes first. Give `timeFormat "
              + evidence.possible().stream()
                  .map(DateOrder::toString)
                  .collect(Collectors.joining(" or "))
              + "`.");
    }
    return verdict;
  }

  private Days findDays(LocalDateTime now) {
    FieldDialect dialect = survey.dialect();
    Days found =
        new Days(
            dialect.time() != null,
            settings.date == null ? dialect.statedMillis() : Collections.emptyNavigableMap());
    if (start.look() == Look.CLOCK) {
      long[] last = {-1};
      scanStamps(
          true,
          (stamp, position) -> {
            // A span's end comes second, and is on the day that its start tells.
            if (position != last[0]) {
              found.add(stamp, position);
            }
            last[0] = position;
            return true;
          });
    }
    found.anchor(settings.date, now);
    return found;
  }

  private Years findYears(LocalDate today) {
    Years found = new Years();
    scanStamps(
        true,
        (stamp, position) -> {
          found.add(stamp, position);
          return true;
        });
    found.anchor(settings.date, today);
    return found;
  }

  private interface StampVisitor {
    boolean visit(Stamp stamp, long position);
  }

  /** Visits the starts and ends that are dates or times of day, of the whole file or its start. */
  private void scanStamps(boolean whole, StampVisitor visitor) {
    List<TimeColumn> columns = end == null ? List.of(start) : List.of(start, end);
    Set<Field> distinct = new LinkedHashSet<>();
    columns.forEach(column -> distinct.addAll(column.fields()));
    List<Field> fields = List.copyOf(distinct);
    TimeText[] texts = new TimeText[columns.size()];
    Arrays.setAll(texts, i -> columns.get(i).textIn(fields));
    Spelling spelling = start.format().spellings().get();
    Stamp stamp = new Stamp();
    Records.Visitor rows =
        (bytes, row, position) -> {
          for (TimeText text : texts) {
            byte[] found = text.find(bytes, row);
            if (spelling.scan(found, text.from(), text.to(), stamp) == text.to()
                && !visitor.visit(stamp, position)) {
              return false;
            }
          }
          return true;
        };
    if (whole) {
      survey.scanUnfiltered(fields, rows);
    } else if (start.look() != Look.EPOCH || end != null) {
      survey.scanStart(fields, rows);
    }
  }

  /** Few files have a time in a repeated hour, so the pass waits until a reader meets one. */
  private synchronized RepeatedHours repeatedHours() {
    if (repeatedHours == null) {
      RepeatedHours found = new RepeatedHours(settings.zone);
      TimeReader reader = newReader(start, start.look() == Look.CLOCK);
      TimeText text = start.textIn(start.fields());
      survey.scanUnfiltered(
          start.fields(),
          (bytes, row, position) -> {
            long local = reader.local(text.find(bytes, row), text.from(), text.to(), position);
            if (local != TimeReader.NOT_LOCAL) {
              found.add(local, position);
            }
            return true;
          });
      found.finish();
      repeatedHours = found;
    }
    return repeatedHours;
  }

  private TimeReader newReader(TimeColumn column, boolean takesClocks) {
    boolean spelled = column.look().isTime() && column.look() != Look.EPOCH;
    return new TimeReader(
        order == null ? column.format() : column.format().in(order),
        new TimeReader.Context(
            settings.zone, takesClocks ? days : null, years, this::repeatedHours, spelled));
  }

  /** A reader for one thread, of rows that have {@code wanted} in their slots. */
  synchronized RowTimes newReader(List<Field> wanted) {
    TimeColumn last = end == null ? start : end;
    RowTimes reader =
        new RowTimes(
            start.textIn(wanted),
            newReader(start, start.look() == Look.CLOCK),
            last.textIn(wanted),
            newReader(last, true),
            start.look() == Look.EPOCH);
    readers.add(reader);
    return reader;
  }

  boolean mayReread() {
    return hasLocal && !settings.zone.getRules().isFixedOffset();
  }

  /** Clauses that each start with a semicolon. */
  String describe() {
    List<String> traits = new ArrayList<>();
    if (hasUnordered && order != null) {
      traits.add(order.describe());
    }
    if (hasLocal) {
      traits.add("in " + (settings.zone.equals(ZoneOffset.UTC) ? "UTC" : settings.zone));
    }
    if (start.look() == Look.EPOCH) {
      traits.add(
          EpochUnit.describe(
              survey.columns(start.fields(), start.format()).get(0).texts(),
              start.format().unit()));
    }
    if (survey.dialect().time() != null) {
      return traits.isEmpty() ? "" : "; times " + String.join(", ", traits);
    }
    return "; time from "
        + Texts.quote(TimeColumn.nameOf(start.fields()))
        + (traits.isEmpty() ? "" : " (" + String.join(", ", traits) + ")");
  }

  synchronized List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (start.look() == Look.NUMBER && settings.timeFormat == null) {
      notes.add("The times are unusual numbers, read as time since 1970 (see `timeFormat`).");
    }
    if (start.look() == Look.CLOCK && !days.isStated() && days.passesMidnight()) {
      notes.add(
          "The times have no date and pass midnight, so they start on "
              + days.first()
              + " and go on from there (see `date`).");
    } else if (start.look() == Look.CLOCK && !days.isStated() && settings.date == null) {
      notes.add("The times have no date, so they fall on " + days.first() + " (see `date`).");
    }
    Matcher named =
        ZONE_IN_NAME.matcher(
            start.fields().stream().map(Field::name).collect(Collectors.joining(", ")));
    if (hasLocal && settings.zone.equals(ZoneOffset.UTC) && named.find()) {
      notes.add(
          "The header says "
              + Texts.quote(named.group())
              + ", but the times were read in UTC (see `zone`).");
    }
    if (years != null && settings.date == null) {
      notes.add("The dates have no year, so they start in " + years.firstYear() + " (see `date`).");
    }
    if (years != null
        && settings.timeFormat == null
        && survey.dialect().time() == null
        && survey.columns(start.fields(), start.format()).get(0).mostly("\\d\\d?-\\d\\d .*")) {
      notes.add(
          "The dates were read with the month first. If the day comes first, give a `timeFormat` such as 'dd-MM HH:mm:ss'.");
    }
    if (repeatedHours != null && repeatedHours.undecidedRows() > 0) {
      notes.add(
          "Put in the first pass of an hour that the clocks repeat, as the order does not tell: "
              + Texts.count(repeatedHours.undecidedRows(), "line")
              + ".");
    }
    long skipped = 0;
    for (RowTimes reader : readers) {
      skipped += reader.skippedTimes();
    }
    if (skipped > 0) {
      notes.add(
          "Moved forward out of an hour that the clocks of "
              + settings.zone
              + " skip: "
              + Texts.count(skipped, "time")
              + ". Check the `zone`.");
    }
    return notes;
  }
}
