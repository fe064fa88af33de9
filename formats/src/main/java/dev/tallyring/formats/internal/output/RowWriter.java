package dev.tallyring.formats.internal.output;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows as they come, in bounded memory. For one thread, until {@link #finish}. */
public interface RowWriter {
  /** Adds a row with one cell for each column. The list may be reused afterwards. */
  void add(List<? extends @Nullable Object> cells);

  /** Shows the rows so far at once, for a reader who is watching. */
  void flush();

  /** Ends the output. After a failure it is not called, so JSON that was cut short is invalid. */
  void finish();
}
