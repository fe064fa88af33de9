package dev.tallyring.formats.ingest.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.ingest.format.Hints;
import dev.tallyring.formats.ingest.text.DecimalMark;
import dev.tallyring.formats.ingest.time.TimeFormat;
import dev.tallyring.store.Kind;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The flags of one import, each null or empty if it was not given.
 *
 * @param missingTexts what stands for no value, besides the usual words
 * @param labelFields the field of each label, by its key
 */
public record Settings(
    @Nullable String name,
    @Nullable Kind kind,
    @Nullable String time,
    @Nullable String end,
    List<String> values,
    List<String> missingTexts,
    Map<String, String> labelFields,
    Map<String, String> fixedLabels,
    boolean cumulative,
    ZoneId zone,
    @Nullable LocalDate date,
    @Nullable TimeFormat timeFormat,
    @Nullable InputFormat format,
    boolean skipBad,
    boolean again,
    @Nullable DecimalMark decimalMark,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Boolean header) {

  /** Throws {@link BadOptionException} if the flags contradict each other. */
  public Settings {
    if (kind == Kind.SPAN && end == null) {
      throw new BadOptionException("--kind span needs --end, the field that says when one ends.");
    }
    if (end != null && kind != null && kind != Kind.SPAN) {
      throw new BadOptionException(
          "--end makes spans, so it does not go with --kind " + kind + ".");
    }
    if (cumulative && (end != null || kind == Kind.GAUGE)) {
      throw new BadOptionException(
          "--cumulative makes a counter, so it goes with neither --end nor --kind gauge.");
    }
  }

  /** What the flags tell about a file's dialect. */
  public Hints hints() {
    List<String> fields = new ArrayList<>(values);
    fields.addAll(labelFields.values());
    if (time != null) {
      fields.add(time);
    }
    if (end != null) {
      fields.add(end);
    }
    return new Hints(fields, timeFormatOrCommon(), delimiter, header);
  }

  TimeFormat timeFormatOrCommon() {
    return timeFormat == null ? TimeFormat.COMMON : timeFormat;
  }
}
