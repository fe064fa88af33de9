package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.ingest.internal.access.LogFormat;
import dev.tallyring.formats.ingest.internal.layer.Extraction;
import dev.tallyring.formats.ingest.internal.record.Hints;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The options of one import, each null or empty if it was not given. {@code Importer} sets them and
 * says what they mean; all others only read them.
 */
public final class ImportSettings {
  // What becomes of a record.
  public @Nullable String name;
  public @Nullable Kind kind;
  public @Nullable String time;
  public @Nullable String end;
  public @Nullable String duration;
  public final List<FieldFilter> filters = new ArrayList<>();
  public final List<String> values = new ArrayList<>();
  public final Map<String, String> labelFields = new LinkedHashMap<>();
  public final Map<String, String> fixedLabels = new TreeMap<>();
  public boolean cumulative;

  // How the file is written.
  public @Nullable InputFormat format;
  public @Nullable LogFormat logFormat;
  public final List<Extraction> extractions = new ArrayList<>();
  public @Nullable String unit;
  public @Nullable Charset encoding;
  public @Nullable Character delimiter;
  public @Nullable Boolean header;
  public @Nullable DecimalMark decimalMark;
  public final List<String> missingTexts = new ArrayList<>();
  public ZoneId zone = ZoneOffset.UTC;
  public @Nullable LocalDate date;
  public @Nullable TimeFormat timeFormat;

  // How the import goes.
  public boolean skipBad;
  public boolean again;
  public @Nullable UnaryOperator<Retention> retention;

  /** Throws {@link BadOptionException} if the options contradict each other. */
  public void check() {
    if (end != null && duration != null) {
      throw new BadOptionException(
          "`end` and `duration` both say when a span ends. Give one of them.");
    }
    if (kind == Kind.SPAN && !hasSpans()) {
      throw new BadOptionException(
          "`kind span` needs `end`, the field that says when one ends, or `duration`.");
    }
    String ending = end != null ? "`end`" : "`duration`";
    if (hasSpans() && kind != null && kind != Kind.SPAN) {
      throw new BadOptionException(
          ending + " makes spans, so it does not go with `kind " + kind + "`.");
    }
    if (cumulative && (hasSpans() || (kind != null && kind != Use.RUNNING_TOTAL.kind()))) {
      throw new BadOptionException(
          "`cumulative` makes a counter, so it goes with neither "
              + (hasSpans() ? ending : "`end`")
              + " nor `kind gauge`.");
    }
    if (logFormat != null && format != null && format != InputFormat.ACCESS) {
      throw new BadOptionException(
          "`logFormat` describes an access log, so it does not go with `inputFormat "
              + format
              + "`.");
    }
  }

  boolean hasSpans() {
    return end != null || duration != null;
  }

  /** What picks a part of a file's records, in one spelling; empty if nothing does. */
  public List<String> selection() {
    Set<String> parts = new TreeSet<>();
    filters.forEach(filter -> parts.add("w" + filter.canonical()));
    extractions.forEach(extraction -> parts.add("x" + extraction.source()));
    return List.copyOf(parts);
  }

  /** What the options tell about a file's dialect. */
  public Hints hints() {
    List<String> fields = new ArrayList<>(values);
    fields.addAll(labelFields.values());
    if (time != null) {
      fields.add(time);
    }
    if (end != null) {
      fields.add(end);
    }
    if (duration != null) {
      fields.add(duration);
    }
    filters.forEach(filter -> fields.add(filter.field()));
    return new Hints(fields, timeFormatOrCommon(), delimiter, header);
  }

  /** What the values are by the options, or else {@code usual}. */
  Use useOr(Use usual) {
    if (hasSpans()) {
      return Use.WEIGHT;
    } else if (cumulative) {
      return Use.RUNNING_TOTAL;
    }
    return kind == null || kind == usual.kind() ? usual : Use.of(kind);
  }

  /** How times are spelled. */
  public TimeFormat timeFormatOrCommon() {
    return timeFormat != null
        ? timeFormat
        : logFormat != null ? logFormat.timeFormat() : TimeFormat.COMMON;
  }
}
