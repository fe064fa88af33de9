package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.FileReport;
import dev.tallyring.formats.ingest.ImportMessage;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;

/** The report of one input. It is filled while that is read, and then handed out. */
final class FileOutcome implements FileReport {
  private static final int MAX_EXAMPLES = 5;

  private final String name;
  private final List<ImportMessage> notes = new ArrayList<>();
  private final List<ImportMessage> warnings = new ArrayList<>();
  private String detected = "";
  private Held held = Held.NONE;
  private LineCounts counts = new LineCounts();

  FileOutcome(String name) {
    this.name = name;
  }

  void read(String dialect, Held part, LineCounts lines) {
    detected = dialect.isEmpty() ? "" : new ImportMessage(dialect).toString();
    held = part;
    counts = lines;
  }

  void note(String template) {
    notes.add(new ImportMessage(template));
  }

  void warn(String template) {
    warnings.add(new ImportMessage(template));
  }

  @Override
  public String name() {
    return Texts.printable(name);
  }

  @Override
  public String detected() {
    return detected;
  }

  @Override
  public long lines() {
    // A JSON array may have all its records in one line.
    return Math.max(counts.lines - counts.heldLines, counts.records + counts.filtered);
  }

  @Override
  public Held held() {
    return held;
  }

  @Override
  public long heldLines() {
    return counts.heldLines;
  }

  @Override
  public long badLines() {
    return counts.badLines;
  }

  @Override
  public List<ImportMessage> badExamples() {
    List<ImportMessage> examples = new ArrayList<>();
    for (LineCounts.Fault fault :
        counts.faults.subList(0, Math.min(MAX_EXAMPLES, counts.faults.size()))) {
      examples.add(
          new ImportMessage(
              Texts.literal(name) + ":" + (fault.line() + 1) + ": " + fault.problem()));
    }
    return List.copyOf(examples);
  }

  @Override
  public long filteredLines() {
    return counts.filtered;
  }

  @Override
  public List<ImportMessage> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public long missingValues() {
    return counts.missingValues;
  }

  @Override
  public long shortSpans() {
    return counts.shortSpans;
  }

  @Override
  public List<ImportMessage> notes() {
    return List.copyOf(notes);
  }
}
