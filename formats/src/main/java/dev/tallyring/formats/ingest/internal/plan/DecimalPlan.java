package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.text.ValueUnit;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Settles a file's decimal mark by the first value that only one mark can read, or else by the
 * other fields. Whole numbers need no mark, so the search waits for a value that does.
 */
final class DecimalPlan {
  private final Survey survey;
  private final List<Field> values;
  private final boolean whole;
  private final Numeral numeral = new Numeral();
  private @Nullable DecimalMark mark;
  private boolean searched;
  private boolean contradicted;
  private boolean sawPoint;
  private boolean sawComma;

  /** Plans for some values, which are {@code whole} if they are counts. */
  DecimalPlan(Survey survey, List<Field> values, boolean whole, @Nullable DecimalMark given) {

    this.whole = whole;
    this.survey = survey;
    this.values = List.copyOf(new LinkedHashSet<>(values));
    this.mark = given;

    if (given == null && !values.isEmpty()) {
      survey.scanStart(this.values, this::inspect);
      if (mark == null && sawPoint && suggestsPoint() && inOtherFields() != DecimalMark.COMMA) {
        mark = DecimalMark.POINT;
      }
    }
  }

  private boolean suggestsPoint() {
    return !sawComma && survey.dialect().impliesDecimalPoint();
  }

  private boolean inspect(byte[] bytes, ParsedRow row, long position) {
    for (int slot = 0; slot < values.size() && mark == null; slot++) {
      if (row.has(slot)) {
        row.trim(bytes, slot);
        int from = row.from(slot);
        int to =
            ValueUnit.of(bytes, from, row.to(slot)).isEmpty()
                ? row.to(slot)
                : ValueUnit.numberEnd(bytes, from, row.to(slot));
        if (Ascii.skipDigits(bytes, from, to) < to) {
          mark = numeral.evidence(bytes, from, to);
          if (numeral.isAmbiguous(bytes, from, to)) {
            boolean comma = Ascii.find(bytes, from, to, Ascii.repeat(',')) < to;
            sawComma |= comma;
            sawPoint |= !comma;
          }
        }
      }
    }
    return mark == null;
  }

  /**
   * The mark of the file, given a value that has one.
   *
   * @throws BadFile if nothing tells
   */
  synchronized DecimalMark markFor(String value) {
    if (mark == null && !searched) {
      searched = true;
      survey.scan(values, this::inspect);
      DecimalMark others = mark != null ? mark : inOtherFields();
      // Between commas, a quoted 1,2 may as well be a list, so it does not outweigh a point.
      contradicted = mark == null && others == DecimalMark.COMMA && suggestsPoint();
      mark = contradicted ? null : others;
    }
    if (mark == null) {
      byte[] bytes = Texts.encode(value);
      mark = numeral.evidence(bytes, 0, Texts.lengthOf(bytes));
    }
    if (mark == null && suggestsPoint() && !contradicted && value.indexOf(',') < 0) {
      mark = DecimalMark.POINT;
    }
    // A count of "1,234" between commas is no fraction.
    if (mark == null
        && whole
        && !sawPoint
        && survey.dialect().impliesDecimalPoint()
        && value.contains(",")) {
      mark = DecimalMark.POINT;
    }
    if (mark == null) {
      throw new BadFile(
          "No number shows whether "
              + Texts.quote(value)
              + " has a decimal mark or a thousands separator. Give `decimal point or comma`.");
    }
    return mark;
  }

  /** The mark of the other fields that hold numbers, if they all have the same. */
  private @Nullable DecimalMark inOtherFields() {
    Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
    for (FieldSample column : survey.columns(TimeFormat.COMMON)) {
      for (String text : column.holdsNumbers() ? column.texts() : List.<String>of()) {
        byte[] bytes = Texts.encode(text);
        DecimalMark shown = numeral.evidence(bytes, 0, Texts.lengthOf(bytes));
        if (shown != null) {
          marks.add(shown);
        }
      }
    }
    return marks.size() == 1 ? marks.iterator().next() : null;
  }

  /** A stream of whole numbers is not worth keeping where the format suggests a mark anyway. */
  synchronized boolean mayReread() {
    return mark == null && !values.isEmpty() && (sawPoint || !suggestsPoint());
  }

  synchronized String describe() {
    return mark == DecimalMark.COMMA ? "; decimal commas" : "";
  }
}
