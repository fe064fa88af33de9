package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.ImportProgress;
import dev.tallyring.formats.ingest.internal.input.Bookmark;
import dev.tallyring.formats.ingest.internal.input.Chunk;
import dev.tallyring.formats.ingest.internal.input.Chunker;
import dev.tallyring.formats.ingest.internal.input.Fingerprint;
import dev.tallyring.formats.ingest.internal.input.Source;
import dev.tallyring.formats.ingest.internal.plan.FieldPlan;
import dev.tallyring.formats.ingest.internal.plan.ImportSettings;
import dev.tallyring.formats.ingest.internal.plan.MetricPlan;
import dev.tallyring.formats.ingest.internal.plan.Plan;
import dev.tallyring.formats.ingest.internal.record.Dialect;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows a plan through the part of a source that is new, and notes that the store now holds it.
 */
final class TextLoad {
  private final Source source;
  private final Plan plan;
  private final ImportSettings settings;
  private final Destination destination;
  private final FileOutcome outcome;
  private final HeldPart held;
  private final long heldEnd;
  private final long resumeAt;
  private final @Nullable Bookmark bookmark;
  private final boolean resumesAtBookmark;

  /** Finds out what is new. What the user should know goes to {@code outcome}. */
  TextLoad(
      Source source,
      Plan plan,
      ImportSettings settings,
      Destination destination,
      FileOutcome outcome)
      throws IOException {
    this.source = source;
    this.plan = plan;
    this.settings = settings;
    this.destination = destination;
    this.outcome = outcome;
    HeldFiles files = destination.heldFiles();
    bookmark = source.input().bookmark();
    Fingerprint marked = bookmark == null ? null : bookmark.startOf(source);
    resumesAtBookmark =
        marked != null
            && plan instanceof FieldPlan fields
            && fields.metrics().stream().allMatch(metric -> files.of(metric).contains(marked));
    if (plan instanceof FieldPlan fields) {
      held =
          marked != null && resumesAtBookmark
              ? new HeldPart(files, marked)
              : new HeldPart(files, source, settings.again ? List.of() : fields.metrics());
      for (int i = 0; i < fields.units().size(); i++) {
        fields.units().get(i).prefer(destination.unitOf(fields.metrics().get(i)));
      }
      long newFrom = HeldPart.ALL;
      long resume = HeldPart.ALL;
      for (String metric : fields.metrics()) {
        destination.checkKind(metric, fields.use().kind());
        newFrom = Math.min(newFrom, held.newFrom(metric));
        resume = Math.min(resume, held.resumeAt(metric));
      }
      heldEnd = newFrom;
      resumeAt = newFrom == HeldPart.ALL ? HeldPart.ALL : resume;
    } else {
      // Any line may be of a metric that has been deleted since, so all are read.
      held = new HeldPart(files, source, settings.again ? List.of() : files.metrics());
      heldEnd = held.furthest();
      resumeAt = 0;
    }
  }

  LineCounts run(Sharing sharing, ImportProgress progress) throws IOException {
    Dialect dialect = plan.dialect();
    held.notes(dialect.dataStart()).forEach(outcome::note);
    if (!plan.mayReread()) {
      source.input().lastPass();
    }
    boolean small = source.headIsAll() && source.headLength() <= sharing.chunkBytes();
    List<Feeder> feeders = feeders(small ? 1 : sharing.threads(), sharing.inRuns());
    LineCounts counts = new LineCounts();
    try (Chunker chunker = new Chunker(source, plan.framing(), sharing.chunkBytes())) {
      counts.lines =
          bookmark != null && resumesAtBookmark
              ? chunker.resume(bookmark)
              : chunker.skipTo(Math.max(dialect.dataStart(), resumeAt));
      // Lines are counted by their ends, and a text that is held may have none.
      counts.heldLines = heldEnd > 0 ? Math.max(1, counts.lines) : 0;
      ChunkDealer dealer = new ChunkDealer(chunker, settings.skipBad, progress);
      counts.append(dealer.run(sharing, feeders));
      stopAtBadLine(counts, false);
      Chunk tail = dealer.tail();
      if (tail != null) {
        feedTail(tail, feeders.get(0), chunker, counts);
      } else if (resumeAt != HeldPart.ALL && dialect.hasClosing()) {
        cutShort(counts);
      }
      finish(feeders, chunker.fingerprint(), counts);
      if (bookmark != null && resumeAt != HeldPart.ALL) {
        chunker.mark(bookmark, counts.lines);
      }
    }
    return counts;
  }

  private List<Feeder> feeders(int count, boolean inRuns) {
    Feeder.Job job = new Feeder.Job(destination, held, heldEnd, settings, bookmark != null, inRuns);
    List<Feeder> feeders = new ArrayList<>();
    for (int worker = 0; worker < count; worker++) {
      feeders.add(
          plan instanceof FieldPlan fields
              ? new FieldFeeder(fields, job, worker)
              : new MetricFeeder((MetricPlan) plan, job, worker));
    }
    return feeders;
  }

  /**
   * A last line without a line end counts, unless the file is growing and may be amid that line.
   */
  private void feedTail(Chunk tail, Feeder feeder, Chunker chunker, LineCounts counts) {
    Dialect dialect = plan.dialect();
    int first = Ascii.skipSpace(tail.bytes(), 0, tail.length());
    boolean growing =
        (bookmark != null || (heldEnd > 0 && heldEnd <= tail.offset())) && !source.isPacked();
    boolean closing = dialect.isClosing(tail.bytes(), first, tail.length());
    if (growing && !closing && !held.omitsLastLineEnd()) {
      if (first < tail.length()) {
        counts.deferredLines++;
        outcome.note("The last line has no line end yet, so it waits for the next import.");
      }
      return;
    }
    if (dialect.hasClosing() && !closing) {
      cutShort(counts);
      return;
    }
    LineCounts last = feeder.feed(tail);
    counts.append(last);
    stopAtBadLine(counts, last.badLines > 0 && counts.faults.get(0).line() == counts.lines - 1);
    if (last.records > 0 || last.lastMillis >= 0) {
      // The last line of an entry may be the cut start of the next, and must then be read again.
      chunker.keepTail(
          last.continuations > 0
              ? Ascii.afterLastLine(tail.bytes(), 0, tail.length())
              : tail.length());
    }
  }

  private void cutShort(LineCounts counts) {
    counts.fail(
        Long.MAX_VALUE / 2, "The file ends inside its array, so it is cut short.", () -> "");
    stopAtBadLine(counts, false);
  }

  private void stopAtBadLine(LineCounts counts, boolean cut) {
    if (counts.badLines > 0 && !settings.skipBad) {
      throw new BadLines(source, counts.faults).error(cut);
    }
  }

  /** Reports the fields that no record of a new file has. */
  private void checkFields(FieldPlan fields, List<Feeder> feeders) {
    IntPredicate lacks =
        slot -> feeders.stream().noneMatch(feeder -> ((FieldFeeder) feeder).hasFilled(slot));
    int[] values = fields.valueSlots();
    for (int i = 0; i < values.length; i++) {
      String problem =
          "No line has a value in " + Texts.quote(settings.values.get(i)) + " for `value`.";
      if (lacks.test(values[i]) && bookmark == null) {
        throw new BadFile(problem + " " + fields.listing());
      } else if (lacks.test(values[i])) {
        outcome.warn(problem);
      }
    }
    int[] labels = fields.labelSlots();
    for (int slot : labels) {
      if (lacks.test(slot)) {
        outcome.warn(
            "No line has "
                + Texts.quote(fields.wanted().get(slot).name())
                + ", so that `label` is empty. "
                + fields.listing());
      }
    }
  }

  private void finish(List<Feeder> feeders, Fingerprint read, LineCounts counts) {
    if (heldEnd == 0
        && bookmark == null
        && counts.records + counts.filtered == 0
        && counts.continuations + counts.badLines > 0) {
      if (counts.faults.isEmpty()) {
        throw new BadFile("No line starts with a time in a known form. Give its `timeFormat`.");
      }
      LineCounts.Fault fault = counts.faults.get(0);
      outcome.note(
          "No line could be read as " + plan.dialect().describe() + ". " + fault.problem());
    }
    if (counts.badLines > 0) {
      new BadLines(source, counts.faults).warning(counts.badLines).ifPresent(outcome::warn);
    }
    if (plan instanceof FieldPlan fields) {
      if (heldEnd == 0 && counts.records > 0) {
        checkFields(fields, feeders);
      }
      for (int i = 0; i < fields.units().size(); i++) {
        if (counts.records > 0) {
          fields.units().get(i).clash().ifPresent(outcome::warn);
        }
        destination.noteUnit(fields.metrics().get(i), fields.units().get(i).used());
      }
    }
    Set<String> metrics = new HashSet<>();
    feeders.forEach(feeder -> metrics.addAll(feeder.metrics()));
    if (metrics.isEmpty() && counts.records > 0 && !settings.values.isEmpty()) {
      throw new BadFile(
          "No metric or field is called " + Texts.list(settings.values, 6) + " (`value`).");
    }
    boolean scrape =
        bookmark == null && heldEnd == 0 && counts.untimed > 0 && counts.untimed == counts.records;
    if (!scrape
        && (counts.records + counts.filtered > 0 || counts.lastMillis >= 0 || resumesAtBookmark)) {
      metrics.forEach(metric -> held.extend(metric, read));
    }
    destination.cover(counts.firstMillis / 1000, Math.floorDiv(counts.lastMillis, 1000));
    destination.endFile(read.length());
  }
}
