package dev.tallyring.formats.ingest;

import dev.tallyring.formats.ingest.internal.access.LogFormat;
import dev.tallyring.formats.ingest.internal.follow.LogFollower;
import dev.tallyring.formats.ingest.internal.input.Origin;
import dev.tallyring.formats.ingest.internal.layer.Extraction;
import dev.tallyring.formats.ingest.internal.load.FilePreview;
import dev.tallyring.formats.ingest.internal.load.ImportRun;
import dev.tallyring.formats.ingest.internal.load.Sharing;
import dev.tallyring.formats.ingest.internal.plan.FieldFilter;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.text.DecimalMark;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.time.TimeFormat;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Store;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Imports files into a store, which may be open and recording meanwhile.
 *
 * <pre>{@code
 * Importer.of(Path.of("access.log")).name("http").label("status").into(store);
 * }</pre>
 *
 * <p>The format is told from the content. All inputs are stored together or not at all. Lines that
 * the metric holds are not counted again, so the same importer can be run whenever a log has grown.
 *
 * <p>A <i>field</i> is a name in any letter case, a dotted path in JSON, or a column number from 1.
 * A method throws {@link BadOptionException} if its argument makes no sense. For one thread.
 */
public final class Importer {
  private final ImportSettings settings = new ImportSettings();
  private final List<Supplier<Origin>> origins = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private final List<InputStream> streams = new ArrayList<>();
  private Sharing sharing = Sharing.ALONE;
  private ImportProgress progress = (bytesDone, bytesTotal, lines) -> {};

  private Importer() {}

  /** An importer of some files. */
  public static Importer of(Path... paths) {
    Importer importer = new Importer();
    for (Path path : paths) {
      importer.file(path);
    }
    return importer;
  }

  /** Adds a file or a named pipe. */
  public Importer file(Path file) {
    files.add(file);
    origins.add(() -> Origin.of(file));
    return this;
  }

  /** Adds a stream, which is read to its end and left open. It goes by its name as a file does. */
  public Importer stream(InputStream stream, String name) {
    if (streams.contains(stream)) {
      throw new BadOptionException(Texts.literal(name) + " can be read only once. Give it once.");
    }
    streams.add(stream);
    origins.add(() -> Origin.of(stream, name));
    return this;
  }

  /** The metric. By default it is the file's name up to its first dot. */
  public Importer name(String metric) {
    if (metric.isBlank()) {
      throw new BadOptionException("`name` is empty. Give the metric's name.");
    }
    settings.name = metric;
    return this;
  }

  /**
   * The kind of metric. By default span with an {@link #end}, counter if {@link #cumulative} or
   * without a {@link #value}, and else gauge.
   */
  public Importer kind(Kind kind) {
    settings.kind = kind;
    return this;
  }

  /** The field with the time, where that is not clear. {@code "F1+F2"} joins several. */
  public Importer time(String field) {
    settings.time = field("`time`", field);
    return this;
  }

  /** The field with a span's end. {@code "F1+F2"} joins several. */
  public Importer end(String field) {
    settings.end = field("`end`", field);
    return this;
  }

  /**
   * The field with the amount, sample or span weight. Without one, each line counts 1. With
   * several, each gives a metric {@code NAME.FIELD}.
   */
  public Importer value(String field) {
    String value = field("`value`", field);
    if (settings.values.stream().anyMatch(value::equalsIgnoreCase)) {
      throw new BadOptionException(
          "`value " + Texts.literal(value) + "` is given twice. Give it once.");
    }
    settings.values.add(value);
    return this;
  }

  /**
   * The field with a span's length, in place of its {@link #end}. Bare numbers need a {@link
   * #unit}.
   */
  public Importer duration(String field) {
    settings.duration = field("`duration`", field);
    return this;
  }

  /**
   * The unit, from nanoseconds to seconds, that durations such as {@code 2.5s} are converted to,
   * and that bare numbers are in. By default it is the commonest, or that of the values which the
   * metric holds.
   */
  public Importer unit(TimeUnit unit) {
    settings.unit =
        switch (unit) {
          case NANOSECONDS -> "ns";
          case MICROSECONDS -> "us";
          case MILLISECONDS -> "ms";
          case SECONDS -> "s";
          default -> throw new BadOptionException("`unit` takes ns, us, ms or s.");
        };
    return this;
  }

  /**
   * Adds a condition that entries must meet: {@code F=TEXT}, {@code F!=TEXT}, {@code F=~PATTERN} or
   * {@code F!~PATTERN}. A pattern must match all of the field. Other entries are only counted.
   */
  public Importer where(String condition) {
    settings.filters.add(parsed("where", condition, FieldFilter::parse));
    return this;
  }

  /**
   * Adds a pattern whose named groups become fields. It is searched for in the whole text of each
   * entry. With a group {@code time}, a line that has it starts an entry, whatever the format.
   */
  public Importer extract(String pattern) {
    settings.extractions.add(parsed("extract", pattern, Extraction::of));
    return this;
  }

  /**
   * The layout of an access log: an nginx {@code log_format}, or a pattern of Apache or Tomcat, as
   * the server's configuration has it.
   */
  public Importer logFormat(String format) {
    settings.logFormat = parsed("logFormat", format, LogFormat::parse);
    return this;
  }

  /** Adds a value that stands for none, such as {@code "-999"}. */
  public Importer missing(String text) {
    settings.missingTexts.add(text.strip());
    return this;
  }

  /** Adds a field that becomes a label of the same name. */
  public Importer label(String field) {
    return label(field("`label`", field), field);
  }

  /** Adds a field that becomes a label. */
  public Importer label(String key, String field) {
    settings.labelFields.put(newKey("`label`", key), field("`label`", field));
    return this;
  }

  /** Adds a label for everything in this import. */
  public Importer set(String key, String value) {
    settings.fixedLabels.put(newKey("`set`", key), value);
    return this;
  }

  /** Takes the values for running totals, and stores their increases. */
  public Importer cumulative() {
    settings.cumulative = true;
    return this;
  }

  /** Counts and skips bad lines, instead of failing. */
  public Importer skipBad() {
    settings.skipBad = true;
    return this;
  }

  /** Counts a file although the metric already holds it. */
  public Importer again() {
    settings.again = true;
    return this;
  }

  /** The zone of times that have no offset. By default UTC. */
  public Importer zone(ZoneId zone) {
    settings.zone = zone;
    return this;
  }

  /** The day of the first time of day, or the year of the first line of syslog. */
  public Importer date(LocalDate date) {
    settings.date = date;
    return this;
  }

  /**
   * How times are spelled: {@code dmy}, {@code mdy} or {@code ymd} for the order of a date; {@code
   * s}, {@code ms}, {@code us} or {@code ns} for an epoch number; {@code filetime}, {@code ticks}
   * or {@code excel}; or a pattern of Java or strftime.
   */
  public Importer timeFormat(String format) {
    try {
      settings.timeFormat = TimeFormat.named(format);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException(
          "`timeFormat "
              + Texts.quote(format)
              + "` is not dmy, mdy, ymd, s, ms, us, ns, filetime, ticks, excel or a pattern: "
              + Texts.literal(String.valueOf(e.getMessage()))
              + ".");
    }
    return this;
  }

  /** The format, where the content does not tell. */
  public Importer inputFormat(InputFormat format) {
    settings.format = format;
    return this;
  }

  /** The decimal mark, a point or a comma, where the numbers do not show it. */
  public Importer decimal(char mark) {
    settings.decimalMark =
        switch (mark) {
          case '.' -> DecimalMark.POINT;
          case ',' -> DecimalMark.COMMA;
          default -> throw new BadOptionException("`decimal` takes point or comma.");
        };
    return this;
  }

  /** The character between columns. A space stands for any run of blanks. */
  public Importer delimiter(char delimiter) {
    if (delimiter > '~' || "\"\r\n\0".indexOf(delimiter) >= 0) {
      throw new BadOptionException("`delimiter` takes one ASCII character, or tab or space.");
    }
    settings.delimiter = delimiter;
    return this;
  }

  /** Whether a row names the columns, where that is not clear. */
  public Importer header(boolean header) {
    settings.header = header;
    return this;
  }

  /** The character set, if it is not UTF-8, UTF-16 or Windows-1252. */
  public Importer encoding(Charset charset) {
    settings.encoding = charset;
    return this;
  }

  /** Changes the store's retention as part of the import, before any of its data expires. */
  public Importer keep(UnaryOperator<Retention> change) {
    settings.retention = change;
    return this;
  }

  /**
   * Lets tasks on an executor help the calling thread: up to one thread in all for each core, and
   * for each 48 MB of heap. The import does not wait for tasks that have not started. By default
   * the caller works alone.
   */
  public Importer executor(Executor executor) {
    sharing = Sharing.on(executor);
    return this;
  }

  /** Tells a listener how far the import is. */
  public Importer progress(ImportProgress listener) {
    progress = listener;
    return this;
  }

  /**
   * Checks the options and that the files can be read, as {@link #into} does first. Call it to fail
   * before a store is created.
   */
  public void check() {
    checkedOrigins();
  }

  /**
   * Reads the inputs, and stores all that is new or nothing.
   *
   * @throws BadDataException at the first bad line, or for a file that makes no sense
   * @throws BadOptionException if the options contradict each other or a file's format
   * @throws dev.tallyring.store.StoreException if the store fails, or has too many series
   */
  public ImportReport into(Store store) {
    return new ImportRun(settings, sharing, progress).into(store, checkedOrigins());
  }

  /**
   * Keeps a store current from the files as they grow and rotate, until the calling thread is
   * interrupted. About once a second it imports their new, whole lines. Each line counts once, also
   * across restarts.
   *
   * @throws InterruptedException when it has been stopped so
   * @throws ImportException as {@link #into} does; what earlier readings stored stays
   */
  public void follow(Store store, FollowListener listener) throws InterruptedException {
    follower(store, listener).run();
  }

  LogFollower follower(Store store, FollowListener listener) {
    if (checkedOrigins().stream().anyMatch(origin -> origin.sizeBytes() < 0)) {
      throw new BadOptionException(
          "`follow` needs files, since it reads them again after a restart. Write the stream to a file, and follow that.");
    } else if (settings.again) {
      throw new BadOptionException(
          "`follow` counts each line once, so it does not go with `again`.");
    }
    return new LogFollower(new ImportRun(settings, sharing, progress), store, files, listener);
  }

  /** Looks at the format and the fields of each input, and stores nothing. */
  public List<Preview> preview() {
    LocalDateTime now = LocalDateTime.now(settings.zone);
    return checkedOrigins().stream().map(origin -> FilePreview.of(origin, settings, now)).toList();
  }

  void share(Sharing how) {
    sharing = how;
  }

  private List<Origin> checkedOrigins() {
    settings.check();
    if (origins.isEmpty()) {
      throw new BadOptionException("Name a file to import.");
    }
    List<Origin> checked = new ArrayList<>();
    for (Supplier<Origin> origin : origins) {
      checked.add(origin.get());
    }
    return checked;
  }

  private static <T> T parsed(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException(
          "`"
              + option
              + " "
              + Texts.quote(text)
              + "` cannot be read: "
              + Texts.literal(String.valueOf(e.getMessage()))
              + ".");
    }
  }

  private static String field(String option, String field) {
    if (field.isBlank()) {
      throw new BadOptionException(option + " names no field. Give a name or a column number.");
    }
    return field.strip();
  }

  private String newKey(String option, String text) {
    String key = text.strip();
    if (key.isEmpty()) {
      throw new BadOptionException(option + " has no key for its label.");
    }
    if (settings.labelFields.containsKey(key) || settings.fixedLabels.containsKey(key)) {
      throw new BadOptionException(
          option + " gives the label " + Texts.quote(key) + " a second time.");
    }
    return key;
  }
}
