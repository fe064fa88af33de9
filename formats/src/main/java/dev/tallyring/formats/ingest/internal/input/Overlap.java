package dev.tallyring.formats.ingest.internal.input;

import java.io.IOException;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How a source relates to a text that was read before.
 *
 * @param sharedBytes how many bytes both are known to start with
 */
public record Overlap(Fingerprint known, Overlap.Relation relation, long sharedBytes) {
  /** The ways to relate. */
  public enum Relation {
    /** The source is that text. */
    SAME,
    /** The source starts with that text, and goes on with a line end. */
    GROWN_BY_LINES,
    /** The source starts with that text, and goes on with anything else. */
    GROWN,
    /** The source is an earlier state of that text, as far as checksums tell. */
    EARLIER,
    /** The two part somewhere. */
    DIFFERENT
  }

  /**
   * Compares a source with some texts, in one pass at most. Those that open otherwise are left out.
   */
  public static Map<Fingerprint, Overlap> find(Source source, Collection<Fingerprint> texts)
      throws IOException {
    List<Fingerprint> candidates = new ArrayList<>(texts);
    candidates.removeIf(text -> !text.opensLike(source));
    Map<Fingerprint, Overlap> overlaps = new HashMap<>();
    if (candidates.isEmpty()) {
      return overlaps;
    }
    candidates.sort(Comparator.comparingLong(Fingerprint::length));
    Fingerprint.Builder read = new Fingerprint.Builder();
    byte[] block = new byte[1 << 16];
    try (PushbackInputStream in = new PushbackInputStream(source.open(source.input().newPass()))) {
      for (Fingerprint known : candidates) {
        for (int count = 1; count > 0 && read.length() < known.length(); ) {
          count =
              in.readNBytes(block, 0, (int) Math.min(block.length, known.length() - read.length()));
          read.update(block, count);
        }
        int next = in.read();
        if (next >= 0) {
          in.unread(next);
        }
        overlaps.put(known, of(known, read, next));
      }
    }
    return overlaps;
  }

  private static Overlap of(Fingerprint known, Fingerprint.Builder read, int next) {
    if (!read.build(0).equals(known)) {
      Relation relation = read.seemsStartOf(known) ? Relation.EARLIER : Relation.DIFFERENT;
      return new Overlap(known, relation, read.sharedBytes(known));
    }
    Relation grown = next == '\n' || next == '\r' ? Relation.GROWN_BY_LINES : Relation.GROWN;
    return new Overlap(known, next < 0 ? Relation.SAME : grown, known.length());
  }
}
