package dev.tallyring.formats.ingest;

import java.util.List;

/**
 * What an import would find in one input. Its texts are safe to print. Only Tallyring implements
 * it.
 */
public interface Preview {
  /** One field, as the records that were looked at have it. */
  interface FieldSummary {
    /** The name, as options take it. */
    String name();

    /** How many records have something in it. */
    long filled();

    /** How many different values it has, counted up to {@link #MAX_DISTINCT}. */
    int distinct();

    /** The first few of those. */
    List<String> examples();
  }

  /** The most records that are looked at. */
  int MAX_RECORDS = 100_000;

  /** The most different values of a field that are counted. */
  int MAX_DISTINCT = 1000;

  /** The path as given, or the stream's name. */
  String name();

  /** The dialect in words. */
  String detected();

  /**
   * The records that were looked at, from the start. Those that {@link Importer#where} leaves out
   * are not.
   */
  long records();

  /** The fields, in the file's order. */
  List<FieldSummary> fields();

  /** What the user should know, and what would stop the import. */
  List<ImportMessage> notes();
}
