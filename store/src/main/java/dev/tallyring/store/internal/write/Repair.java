package dev.tallyring.store.internal.write;

import dev.tallyring.store.Findings;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.run.TimeSet;
import dev.tallyring.store.internal.state.Contents;
import dev.tallyring.store.internal.state.Verifier;
import dev.tallyring.store.internal.tiers.Salvage;
import dev.tallyring.store.internal.tiers.Segment;
import dev.tallyring.store.internal.write.commit.Rewrite;
import dev.tallyring.store.internal.write.journal.Journal;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Sets damaged files aside, and commits what is left. */
public final class Repair {
  private Repair() {}

  /** As {@link Store#repair}. */
  public static Findings run(Disk disk, WriterSettings settings) {
    Writer writer = Recovery.open(disk, settings, damage -> {});
    try {
      Findings found = Verifier.run(disk);
      if (found.damage().isEmpty()) {
        return found;
      }
      Set<String> paths = new HashSet<>();
      found.damage().forEach(damage -> paths.add(damage.file()));
      Contents contents = writer.head().contents();
      List<String> damaged =
          contents.fileNames().stream()
              .filter(name -> paths.contains(disk.pathOf(name)))
              .sorted()
              .toList();
      List<String> losses = new ArrayList<>();
      List<Journal> journals = writer.head().journals();
      writer.rewrite(
          rewrite -> {
            losses.addAll(salvage(rewrite, damaged, contents, journals));
            rewrite.seal();
          });
      return new Findings(found.files(), found.bytes(), found.damage(), List.copyOf(losses));
    } finally {
      writer.abandon();
    }
  }

  /** Returns a sentence on each loss. */
  private static List<String> salvage(
      Rewrite rewrite, List<String> damaged, Contents contents, List<Journal> journals)
      throws IOException {
    List<Segment> segments =
        contents.rings().segments().stream()
            .filter(segment -> damaged.contains(segment.ref().fileName()))
            .toList();
    Salvage salvage = new Salvage(contents.rings(), segments);
    rewrite.salvage(salvage, damaged);
    List<String> losses = new ArrayList<>();
    segments.forEach(segment -> losses.add(salvage.describe(segment)));
    for (Journal journal : journals) {
      if (journal.ref != null && damaged.contains(journal.ref.fileName())) {
        // A journal is sealed just after the hour in which it was begun.
        long from = Tier.HOUR.floor(journal.startSecond);
        long to = Math.min(from + 2L * Tier.HOUR.bucketSeconds(), Snapshot.END_OF_TIME_SECOND);
        rewrite.markLost(TimeSet.between(from, to).plus(journal.tail.footprint().hours()));
        losses.add(
            journal.ref.fileName()
                + ": what was recorded after the damaged part is lost. Answers about "
                + Instant.ofEpochSecond(from)
                + " to "
                + Instant.ofEpochSecond(to)
                + " are no longer exact.");
      }
    }
    String notes = FileType.NOTES.name(contents.checkpoint().notes().number());
    if (damaged.contains(notes)) {

      losses.add(
          notes
              + ": no data is lost, but the store has forgotten which files it holds, and would count them again.");
    }
    return losses;
  }
}
