package dev.tallyring.formats.ingest;

import dev.tallyring.store.BulkLoad;
import java.util.Map;

/**
 * Restores Tallyring's own {@code jsonl} export, which starts with <code>{"tallyring":</code>. The
 * importer unpacks and decodes it, and leaves out an export that the store already holds. It calls
 * one thread at a time, with the lines in order.
 */
public interface ExportReader {
  /**
   * Starts on one export.
   *
   * @param batch where the entries go
   * @param labels those of {@code --set}
   */
  Restore open(BulkLoad.Batch batch, Map<String, String> labels);

  /**
   * The reading of one export. An {@link IllegalArgumentException} from it stops the import, also
   * with {@code --skip-bad}, and its message is shown after {@code FILE:LINE:}.
   */
  interface Restore {
    /**
     * Takes a line that is not blank, the first one included: UTF-8 without the line end, valid
     * during this call.
     */
    void line(byte[] bytes, int offset, int length);

    /** Ends the export, and says what it held. Throws if it was cut short. */
    Restored finish();
  }

  /**
   * What an export held.
   *
   * @param seriesByMetric how many series each metric had
   * @param firstSecond the first second with data
   * @param lastSecond the last second with data (inclusive); less than the first if there was none
   */
  record Restored(Map<String, Integer> seriesByMetric, long firstSecond, long lastSecond) {}
}
