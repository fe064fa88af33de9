package dev.tallyring.formats.ingest.internal.load;

import dev.tallyring.formats.ingest.internal.input.Fingerprint;
import dev.tallyring.formats.ingest.internal.input.Overlap;
import dev.tallyring.formats.ingest.internal.input.Source;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** How much of one source each metric holds already. Any thread may call it. */
final class HeldPart {
  /** The offset that stands for all of a source. */
  static final long ALL = Long.MAX_VALUE;

  private final HeldFiles files;
  private final Map<Fingerprint, Overlap> overlaps;
  private final Map<String, Optional<Overlap>> byMetric = new ConcurrentHashMap<>();

  /** Compares the source with the texts of some metrics. */
  HeldPart(HeldFiles files, Source source, Collection<String> metrics) throws IOException {
    this.files = files;
    Set<Fingerprint> texts = new HashSet<>();
    metrics.forEach(metric -> texts.addAll(files.of(metric)));
    this.overlaps = Overlap.find(source, texts);
  }

  /** Takes a source to have grown from a text, without reading it. */
  HeldPart(HeldFiles files, Fingerprint start) {
    this.files = files;
    this.overlaps = Map.of(start, new Overlap(start, Overlap.Relation.GROWN, start.length()));
  }

  /** The offset from which records are new to a metric, or {@link #ALL}. */
  long newFrom(String metric) {
    return best(metric).map(HeldPart::end).orElse(0L);
  }

  /** The start of a record, up to which a metric needs nothing. */
  long resumeAt(String metric) {
    return best(metric).map(overlap -> overlap.known().recordsEnd()).orElse(0L);
  }

  /** The largest {@link #newFrom} of any metric. */
  long furthest() {
    long furthest = 0;
    for (Overlap overlap : overlaps.values()) {
      furthest = Math.max(furthest, end(overlap));
    }
    return furthest;
  }

  /** Whether the file is known to leave its last line without a line end. */
  boolean omitsLastLineEnd() {
    return overlaps.values().stream()
        .anyMatch(
            overlap -> hadTail(overlap) && overlap.relation() == Overlap.Relation.GROWN_BY_LINES);
  }

  /** Notes that a metric now holds the source as far as it was read. */
  void extend(String metric, Fingerprint read) {
    if (newFrom(metric) < read.length()) {
      files.add(metric, read, best(metric).map(Overlap::known).orElse(null));
    }
  }

  /** What is doubtful about the comparison, for a source whose records start at an offset. */
  List<String> notes(long dataStart) {
    Set<String> notes = new TreeSet<>();
    long furthest = furthest();
    for (Overlap overlap : overlaps.values()) {
      if (overlap.relation() == Overlap.Relation.GROWN && hadTail(overlap)) {
        notes.add(
            "The last line of the earlier import was unfinished, and counted as it was then.");
      } else if (overlap.relation() == Overlap.Relation.EARLIER) {
        notes.add("It is taken for an earlier state of a longer file that was imported.");
      } else if (overlap.sharedBytes() > Math.max(dataStart, furthest)) {
        notes.add(
            "It starts with the same lines as a file imported before, and then differs."
                + " Those lines have now been counted twice.");
      }
    }
    return List.copyOf(notes);
  }

  private Optional<Overlap> best(String metric) {
    if (overlaps.isEmpty()) {
      return Optional.empty();
    }
    return byMetric.computeIfAbsent(
        metric,
        name ->
            files.of(name).stream()
                .flatMap(text -> Stream.ofNullable(overlaps.get(text)))
                .filter(overlap -> end(overlap) > 0)
                .max(Comparator.comparingLong(HeldPart::end)));
  }

  private static boolean hadTail(Overlap overlap) {
    return overlap.known().recordsEnd() < overlap.known().length();
  }

  private static long end(Overlap overlap) {
    return switch (overlap.relation()) {
      case SAME, EARLIER -> ALL;
      case GROWN, GROWN_BY_LINES -> overlap.sharedBytes();
      case DIFFERENT -> 0;
    };
  }

  /** Whether some metric holds this very text. */
  boolean holdsExactly() {
    return overlaps.values().stream()
        .anyMatch(overlap -> overlap.relation() == Overlap.Relation.SAME);
  }
}
