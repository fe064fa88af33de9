package dev.tallyring.formats.ingest.internal.detect;

import dev.tallyring.formats.ingest.InputFormat;
import dev.tallyring.formats.ingest.internal.access.AccessLog;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.json.JsonDialect;
import dev.tallyring.formats.ingest.internal.layer.Extracted;
import dev.tallyring.formats.ingest.internal.layer.Wrapper;
import dev.tallyring.formats.ingest.internal.log.ApplicationLog;
import dev.tallyring.formats.ingest.internal.pairs.KeyValueDialect;
import dev.tallyring.formats.ingest.internal.pairs.LabelledTabs;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a text's lines are inside a container's wrapper, and which dialects they may be in.
 */
final class WrapperDetector {
  private static final Set<InputFormat> INNER_FORMATS =
      EnumSet.of(
          InputFormat.ACCESS,
          InputFormat.JSON,
          InputFormat.LOGFMT,
          InputFormat.LTSV,
          InputFormat.LOG);

  private final Chunk sample;
  private final ImportSettings settings;
  private final @Nullable Extracted extracted;

  WrapperDetector(Chunk sample, ImportSettings settings, @Nullable Extracted extracted) {
    this.sample = sample;
    this.settings = settings;
    this.extracted = extracted;
  }

  /** The dialects to try, the likeliest first; none if there is no wrapper. */
  List<Dialect> candidates() {
    boolean table =
        settings.delimiter != null
            || settings.header != null
            || (settings.format != null && !INNER_FORMATS.contains(settings.format));
    Wrapper wrapper = table ? null : Wrapper.around(sample);
    if (wrapper == null) {
      return List.of();
    }
    boolean innerTimes = !wrapper.hasTime() || (extracted != null && extracted.time() != null);
    List<Dialect> found = new ArrayList<>();
    if (extracted != null && extracted.time() != null) {
      found.add(wrapper.holding(extracted.alone(), true));
    }
    for (FieldDialect inner : innerDialects(wrapper.unwrap(sample), innerTimes)) {
      found.add(wrapper.holding(extracted == null ? inner : extracted.over(inner), innerTimes));
    }
    return found;
  }

  /**
   * A container's output mixes formats: a server's start-up messages come before its requests. So a
   * strict format that few lines have is a candidate too, after the log that takes any line.
   */
  private List<FieldDialect> innerDialects(Chunk lines, boolean needsTimes) {
    if (settings.logFormat != null) {
      return List.of(settings.logFormat);
    }
    Map<InputFormat, FieldDialect> strict = new LinkedHashMap<>();
    strict.put(InputFormat.ACCESS, new AccessLog(lines));
    strict.put(InputFormat.JSON, JsonDialect.ofLines(lines));
    if (LabelledTabs.fits(lines)) {
      strict.put(InputFormat.LTSV, LabelledTabs.of(lines));
    }
    if (Pattern.compile("(?m)^[\\w.@-]++=")
                .matcher(Texts.decode(lines.bytes(), 0, lines.length()))
                .results()
                .count()
            * 2
        > Ascii.countLines(lines.bytes(), 0, lines.length())) {
      strict.put(InputFormat.LOGFMT, KeyValueDialect.of(lines));
    }
    List<FieldDialect> usual = new ArrayList<>();
    List<FieldDialect> rare = new ArrayList<>();
    strict.forEach(
        (format, dialect) -> {
          int percent = Records.percentRead(lines, dialect.reader(List.of()));
          if (format == settings.format && (percent > 0 || format != InputFormat.JSON)) {
            usual.add(0, dialect);
          } else if (percent > 0 && settings.format != InputFormat.LOG) {
            // Where the wrapper has no time, a line in another format needs the log to find its
            // own.
            boolean leavesLines = needsTimes && format == InputFormat.ACCESS && percent < 100;
            ((percent >= 50 && !leavesLines) ? usual : rare).add(dialect);
          }
        });
    usual.add(new ApplicationLog(lines, settings.timeFormatOrCommon(), needsTimes));
    usual.addAll(rare);
    return usual;
  }
}
