package dev.tallyring.formats.ingest.internal.access;

import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.Records;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A web server's log in the common or the combined format, with or without a virtual host. What a
 * line has after those formats' fields is {@code extra1}, {@code extra2} and so on, and its pairs
 * also go by their keys.
 */
public final class AccessLog implements FieldDialect {
  static final List<Field> OWN_FIELDS =
      Field.columns(
          List.of(
              "host",
              "user",
              "time",
              "method",
              "path",
              "status",
              "bytes",
              "protocol",
              "referrer",
              "agent",
              "page",
              "vhost"));
  static final int HOST = 0;
  static final int USER = 1;
  static final int TIME = 2;
  static final int METHOD = 3;
  static final int PATH = 4;
  static final int STATUS = 5;
  static final int BYTES = 6;
  static final int PROTOCOL = 7;
  static final int REFERRER = 8;
  static final int AGENT = 9;
  static final int PAGE = 10;
  static final int VHOST = 11;
  static final int MAX_EXTRAS = 99;

  private final Chunk sample;
  private @Nullable List<Field> fields;

  public AccessLog(Chunk sample) {
    this.sample = sample;
  }

  public boolean fits() {
    return Records.mostlyReads(sample, reader(List.of()), 0, (bytes, row, position) -> true);
  }

  /** Whether some lines are requests, as among the messages that a container prints. */
  public boolean fitsInPart() {
    return Records.percentRead(sample, reader(List.of())) > 0;
  }

  @Override
  public String describe() {
    return "an access log";
  }

  @Override
  public synchronized List<Field> fields() {
    if (fields == null) {
      List<Field> own = new ArrayList<>(OWN_FIELDS);
      for (int number = 1; number <= MAX_EXTRAS && inSample(extra(number)); number++) {
        own.add(extra(number));
      }
      fields = Field.union(own, Keys.in(sample, keys -> new AccessReader(List.of(), keys)));
    }
    return fields;
  }

  private boolean inSample(Field field) {
    return !Records.scan(sample, reader(List.of(field)), 1, (bytes, row, position) -> !row.has(0));
  }

  private static Field extra(int number) {
    return new Field("extra" + number, OWN_FIELDS.size() + number - 1, false);
  }

  @Override
  public @Nullable Field lateField(String name) {
    return Texts.fold(name).matches("extra[1-9]\\d?")
        ? extra(Integer.parseInt(Texts.fold(name).substring("extra".length())))
        : Field.keyed(name);
  }

  @Override
  public boolean isNumbered() {
    return true;
  }

  @Override
  public Field time() {
    return OWN_FIELDS.get(TIME);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    return new AccessReader(wanted, Keys.ofKeyed(wanted));
  }
}
