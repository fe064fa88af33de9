package dev.tallyring.formats.ingest.internal.layer;

import dev.tallyring.formats.ingest.internal.input.Framing;
import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.FieldDialect;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lines inside a wrapper, with the fields of both. Where the wrapper gives the time, each line is
 * an entry, and one that is not in the inner dialect has the wrapper's fields alone.
 */
record Wrapped(Wrapper wrapper, FieldDialect inner, boolean innerTimes) implements FieldDialect {
  @Override
  public String describe() {
    return inner.describe() + " inside " + wrapper.name();
  }

  private List<Field> outerFields() {
    List<Field> fields = new ArrayList<>(wrapper.outer().fields());
    fields.removeIf(field -> innerTimes && field.equals(Wrapper.TIME));
    // The inner dialect's fields are told apart by not being exact copies of these.
    fields.replaceAll(field -> new Field(field.name(), Field.KEYED, true));
    return fields;
  }

  @Override
  public List<Field> fields() {
    return Field.union(outerFields(), inner.fields());
  }

  @Override
  public @Nullable Field lateField(String name) {
    return inner.lateField(name);
  }

  @Override
  public @Nullable Field time() {
    return innerTimes ? inner.time() : new Field(Wrapper.TIME.name(), Field.KEYED, true);
  }

  @Override
  public Framing framing() {
    return wrapper.pieces() == Wrapper.Pieces.NEVER
        ? Framing.LINES
        : (bytes, to) -> Unwrapper.lastBoundary(wrapper, bytes, to);
  }

  @Override
  public RecordReader reader(List<Field> wanted) {
    List<Field> own = outerFields();
    List<Field> outside = Field.only(wanted, own::contains);
    outside.replaceAll(field -> field.equals(Field.NONE) ? field : Field.keyed(field.name()));
    boolean looksInside = innerTimes || !own.containsAll(wanted);
    RecordReader inside =
        looksInside ? inner.reader(Field.only(wanted, field -> !own.contains(field))) : null;
    return new Unwrapper(wrapper, outside, inside, innerTimes);
  }
}
