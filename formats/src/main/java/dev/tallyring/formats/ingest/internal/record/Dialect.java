package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.input.Framing;

/** A format, with all that was found out about how one file writes it. Any thread may use it. */
public sealed interface Dialect permits FieldDialect, MetricDialect {
  /** The dialect in a few words, such as "CSV with a header". */
  String describe();

  /** Where records end. */
  default Framing framing() {
    return Framing.LINES;
  }

  /** The offset of the first record, after titles and headers. It is within the source's head. */
  default int dataStart() {
    return 0;
  }

  /** Whether something must follow the last record for the file to be whole. */
  default boolean hasClosing() {
    return false;
  }

  /** Whether a range after the last record starts with the mark that ends the file. */
  default boolean isClosing(byte[] bytes, int from, int to) {
    return false;
  }
}
