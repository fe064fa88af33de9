package dev.tallyring.formats.ingest;

import dev.tallyring.formats.ingest.plan.Settings;
import dev.tallyring.formats.ingest.text.DecimalMark;
import dev.tallyring.formats.ingest.text.Text;
import dev.tallyring.formats.ingest.time.TimeFormat;
import dev.tallyring.store.Kind;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The flags of {@code import}. Call the method of each flag that was given, with the user's text;
 * one that makes no sense throws {@link BadOptionException}. For one thread, and not to be changed
 * once an {@link Importer} has it.
 *
 * <p>A field is a name (letter case and surrounding spaces do not matter), a dotted path in JSON,
 * or a column number from 1.
 */
public final class ImportOptions {
  private @Nullable String name;
  private @Nullable Kind kind;
  private @Nullable String time;
  private @Nullable String end;
  private final List<String> values = new ArrayList<>();
  private final List<String> missingTexts = new ArrayList<>();
  private final Map<String, String> labelFields = new LinkedHashMap<>();
  private final Map<String, String> fixedLabels = new TreeMap<>();
  private boolean cumulative;
  private ZoneId zone = ZoneOffset.UTC;
  private @Nullable LocalDate date;
  private @Nullable TimeFormat timeFormat;
  private @Nullable InputFormat format;
  private boolean skipBad;
  private boolean again;
  private @Nullable DecimalMark decimalMark;
  private @Nullable Charset encoding;
  private @Nullable Character delimiter;
  private @Nullable Boolean header;

  /** {@code --name N}: the metric; by default the file's name up to its first dot. */
  public ImportOptions name(String name) {
    if (name.isBlank()) {
      throw new BadOptionException("--name is empty. Give the metric's name.");
    }
    this.name = name;
    return this;
  }

  /**
   * {@code --kind counter|gauge|span}: by default span with --end, counter with --cumulative or
   * without --value, else gauge.
   */
  public ImportOptions kind(Kind kind) {
    this.kind = kind;
    return this;
  }

  /** {@code --time F}: the time field, if it is not clear; F1+F2 joins a date and a time. */
  public ImportOptions time(String field) {
    this.time = field("--time", field);
    return this;
  }

  /** {@code --end F}: the field with a span's end; F1+F2 joins a date and a time. */
  public ImportOptions end(String field) {
    this.end = field("--end", field);
    return this;
  }

  /**
   * {@code --value F}: the amount, sample or span weight; without it each line counts 1. Repeat it
   * for one metric per field, named NAME.FIELD.
   */
  public ImportOptions value(String field) {
    String value = field("--value", field);
    if (values.stream().anyMatch(value::equalsIgnoreCase)) {
      throw new BadOptionException("--value " + value + " is given twice. Give it once.");
    }
    values.add(value);
    return this;
  }

  /** {@code --label F} or {@code --label KEY=F}: a field that becomes a label; repeatable. */
  public ImportOptions label(String keyAndField) {
    int equals = keyAndField.indexOf('=');
    String field = field("--label", keyAndField.substring(equals + 1));
    labelFields.put(
        newKey("--label", equals < 0 ? field : keyAndField.substring(0, equals)), field);
    return this;
  }

  /** {@code --set KEY=VALUE}: a label for everything in this import; repeatable. */
  public ImportOptions set(String keyAndValue) {
    int equals = keyAndValue.indexOf('=');
    if (equals < 0) {
      throw new BadOptionException("--set takes KEY=VALUE, such as --set host=a.");
    }
    fixedLabels.put(
        newKey("--set", keyAndValue.substring(0, equals)), keyAndValue.substring(equals + 1));
    return this;
  }

  /** {@code --cumulative}: values are running totals, so store their increases. */
  public ImportOptions cumulative() {
    this.cumulative = true;
    return this;
  }

  /** {@code --zone Z}: the zone of times that have no offset; by default UTC. */
  public ImportOptions zone(ZoneId zone) {
    this.zone = zone;
    return this;
  }

  /** {@code --date D}: the day for times of day (by default today), and the year for syslog. */
  public ImportOptions date(LocalDate date) {
    this.date = date;
    return this;
  }

  /**
   * {@code --time-format P}: dmy, mdy or ymd for the order of a date; s, ms, us or ns for an epoch
   * number; excel for a spreadsheet's day number; or a pattern such as 'dd/MM/yyyy HH:mm' or
   * '%d/%m/%Y %H:%M'.
   */
  public ImportOptions timeFormat(String timeFormat) {
    try {
      this.timeFormat = TimeFormat.named(timeFormat);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException(
          "--time-format "
              + Text.quote(timeFormat)
              + " is not dmy, mdy, ymd, s, ms, us, ns, excel or a pattern: "
              + e.getMessage()
              + ".");
    }
    return this;
  }

  /**
   * {@code --input-format F}: csv, tsv, columns, logfmt, json, access, log, graphite, influx or
   * openmetrics; by default told from the content.
   */
  public ImportOptions inputFormat(String format) {
    this.format = InputFormat.named(format);
    return this;
  }

  /** {@code --skip-bad}: count and skip bad lines, instead of stopping at the first. */
  public ImportOptions skipBad() {
    this.skipBad = true;
    return this;
  }

  /** {@code --again}: count a file that the metric already holds. */
  public ImportOptions again() {
    this.again = true;
    return this;
  }

  /** {@code --missing TEXT}: a value that stands for none, such as -999. Repeatable. */
  public ImportOptions missing(String text) {
    missingTexts.add(text.strip());
    return this;
  }

  /** {@code --decimal point|comma}: the decimal mark, where the numbers do not show it. */
  public ImportOptions decimal(String mark) {
    this.decimalMark =
        switch (mark.toLowerCase(Locale.ROOT)) {
          case ".", "point", "dot" -> DecimalMark.POINT;
          case ",", "comma" -> DecimalMark.COMMA;
          default -> throw new BadOptionException("--decimal takes point or comma.");
        };
    return this;
  }

  /** {@code --encoding E}: the character set, if not UTF-8, UTF-16 or Windows-1252. */
  public ImportOptions encoding(String charset) {
    try {
      this.encoding = Charset.forName(charset);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException(
          "--encoding has no character set \"" + charset + "\". Use a name such as Shift_JIS.");
    }
    return this;
  }

  /** {@code --delimiter C}: the character between columns, or tab or space. */
  public ImportOptions delimiter(String delimiter) {
    String text =
        switch (delimiter.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          default -> delimiter;
        };
    if (text.length() != 1 || text.charAt(0) > '~' || "\"\r\n\0".contains(text)) {
      throw new BadOptionException("--delimiter takes one ASCII character, or tab or space.");
    }
    this.delimiter = text.charAt(0);
    return this;
  }

  /** {@code --header}, {@code --no-header}: whether a row names the columns, if it is not clear. */
  public ImportOptions header(boolean header) {
    this.header = header;
    return this;
  }

  /** The flags as they now stand, checked against each other. */
  Settings settings() {
    return new Settings(
        name,
        kind,
        time,
        end,
        List.copyOf(values),
        List.copyOf(missingTexts),
        new LinkedHashMap<>(labelFields),
        new TreeMap<>(fixedLabels),
        cumulative,
        zone,
        date,
        timeFormat,
        format,
        skipBad,
        again,
        decimalMark,
        encoding,
        delimiter,
        header);
  }

  private static String field(String flag, String field) {
    if (field.isBlank()) {
      throw new BadOptionException(flag + " names no field. Give a name or a column number.");
    }
    return field.strip();
  }

  private String newKey(String flag, String text) {
    String key = text.strip();
    if (key.isEmpty()) {
      throw new BadOptionException(flag + " has no key before its \"=\".");
    }
    if (labelFields.containsKey(key) || fixedLabels.containsKey(key)) {
      throw new BadOptionException(flag + " gives the label \"" + key + "\" a second time.");
    }
    return key;
  }
}
