package dev.tallyring.formats.ingest;

import java.util.List;

/** What one input held. Its texts are safe to print. Immutable. Only Tallyring implements it. */
public interface FileReport {
  /** How much of an input the store held before. Later releases may add constants. */
  enum Held {
    /** None of it, or {@link Importer#again} was given. */
    NONE,
    /** Its start: the file has grown, and only the new lines were counted. */
    START,
    /** All of it, so nothing was counted. */
    ALL
  }

  /** The path as given, or the stream's name. */
  String name();

  /** The dialect in words, such as {@code CSV with a header; time from "date"}. */
  String detected();

  /** The lines read, those held before aside. */
  long lines();

  /** How much of it the store held before. */
  Held held();

  /** The lines not counted, because the store held them. */
  long heldLines();

  /** The lines that {@link Importer#skipBad} skipped. */
  long badLines();

  /** The first few of those, each as {@code FILE:LINE: cause}. */
  List<ImportMessage> badExamples();

  /** The entries that {@link Importer#where} left out. */
  long filteredLines();

  /** The values left out as missing. */
  long missingValues();

  /** The spans too short to cover a second mark. */
  long shortSpans();

  /** Signs that what was stored may not be what the user meant. */
  List<ImportMessage> warnings();

  /** Whatever else the user should know. */
  List<ImportMessage> notes();
}
