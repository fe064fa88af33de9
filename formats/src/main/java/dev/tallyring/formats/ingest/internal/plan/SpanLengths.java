package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.BadLine;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.text.NumberReader;
import dev.tallyring.formats.ingest.internal.text.Numeral;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.text.ValueUnit;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Reads how long spans are: numbers with a unit or in the given one, or h:mm:ss. For one thread.
 */
public final class SpanLengths {

  private final int slot;
  private final List<String> missingTexts;
  private final NumberReader numbers;
  private final boolean hasUnit;
  private final double millisPerUnit;

  SpanLengths(int slot, Function<String, DecimalMark> marks, ImportSettings settings) {
    String unit = settings.unit;
    this.missingTexts = settings.missingTexts;
    String target = unit == null ? "ms" : unit;
    this.slot = slot;
    this.numbers = new NumberReader(marks, any -> target);
    this.hasUnit = unit != null;
    this.millisPerUnit =
        Objects.requireNonNull(ValueUnit.convert(BigDecimal.ONE, target, "ms")).doubleValue();
  }

  /** The end of a row's span, or {@link RowTimes#MISSING}. */
  public long end(byte[] bytes, ParsedRow row, long startMillis) {
    int from = row.has(slot) ? Ascii.skipBlanks(bytes, row.from(slot), row.to(slot)) : 0;
    int to = row.has(slot) ? Ascii.trimEnd(bytes, from, row.to(slot)) : 0;
    if (Numeral.isMissing(bytes, from, to)
        || (!missingTexts.isEmpty() && missingTexts.contains(Texts.decode(bytes, from, to)))) {
      return RowTimes.MISSING;
    }
    double millis = millis(bytes, from, to);
    if (millis < 0 || millis > 1e15) {
      throw new BadLine(
          "The duration "
              + Texts.quote(bytes, from, to)
              + (millis < 0
                  ? " is negative. If it stands for none, give it as `missing`."
                  : " is too long."));
    }
    // A span that lasts into a millisecond covers it; the rest is the error of the multiplication.
    return startMillis + (long) Math.ceil(millis - 1e-6);
  }

  private double millis(byte[] bytes, int from, int to) {
    double length = numbers.sample(bytes, from, to);
    if (!hasUnit && length != 0 && ValueUnit.of(bytes, from, to).isEmpty()) {
      throw BadFile.ambiguity(
          "The duration "
              + Texts.quote(bytes, from, to)
              + " has no unit. Give `unit ns, us, ms or s`.");
    }
    return length * millisPerUnit;
  }
}
