package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.input.Framing;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** A dialect whose records have fields, of which the user picks some. */
public non-sealed interface FieldDialect extends Dialect {
  /** The fields that the start of the file has, in order. */
  List<Field> fields();

  /** The field that a name stands for if a later record brings it, or null if none can. */
  default @Nullable Field lateField(String name) {
    return isNumbered() ? null : Field.keyed(name);
  }

  /** Whether the fields also go by their number. */
  default boolean isNumbered() {
    return false;
  }

  /** A reader that puts each of {@code wanted}, which are distinct, in the slot of its index. */
  RecordReader reader(List<Field> wanted);

  /** Where records end, given that a reader of some fields may need several lines together. */
  default Framing framingFor(List<Field> wanted) {
    return framing();
  }

  /**
   * Local times that the file states apart from its records, by the offset from which they hold.
   */
  default NavigableMap<Long, Long> statedMillis() {
    return Collections.emptyNavigableMap();
  }

  /** The field that the format itself says is the time, if it does. */
  default @Nullable Field time() {
    return null;
  }

  /** Whether 1.234 is a fraction, unless the file shows otherwise. */
  default boolean impliesDecimalPoint() {
    return true;
  }
}
