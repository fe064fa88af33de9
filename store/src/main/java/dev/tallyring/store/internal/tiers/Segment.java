package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The file of one window of one tier: a header, up to two {@link SortedRun}s (counters and spans,
 * then gauges), a directory with their lengths and the ids present, and the directory's length.
 *
 * <p>It is parsed when first read, so that opening a store touches no segment. Any thread may read
 * it while it is retained.
 */
public final class Segment {
  /**
   * What the manifest says of a segment.
   *
   * @param window the window's start, in segment lengths since 1970
   */
  public record Ref(Tier tier, int window, long number, long bytes) {
    public String fileName() {
      return FileType.SEGMENT.name(tier + "-" + window, number);
    }

    public long startSecond() {
      return (long) window * tier.segmentSeconds();
    }

    public long endSecond() {
      return startSecond() + tier.segmentSeconds();
    }
  }

  private record Contents(List<SortedRun> runs, RoaringBitmap ids, RollUpDirectory rollUps) {}

  private final Ref ref;
  private final ByteSource bytes;
  private volatile @Nullable Contents contents;

  /** Takes over {@code bytes}. */
  public Segment(Ref ref, ByteSource bytes) {
    this.ref = ref;
    this.bytes = bytes;
  }

  public Ref ref() {
    return ref;
  }

  public ByteSource bytes() {
    return bytes;
  }

  /** The series that have rows here, and the metrics whose totals do. Do not change it. */
  public RoaringBitmap ids() {
    return contents().ids();
  }

  /** A metric's roll-ups, or null if nothing is known of them. */
  @Nullable RollUps rollUps(int metric) {
    return contents().rollUps().of(metric, bytes);
  }

  @Nullable SortedRun run(Shape shape) {
    for (SortedRun run : contents().runs()) {
      if (run.shape() == shape) {
        return run;
      }
    }
    return null;
  }

  /** Reads every byte anew, and throws {@link DamageException} at the first fault. */
  public void verify() {
    Contents parsed = parse();
    parsed.rollUps().verify(bytes);
    for (SortedRun run : parsed.runs()) {
      run.forEachBlock(rows -> {});
    }
  }

  /** Appends all that follows the runs. */
  static void finish(
      Sink file,
      Tier tier,
      int window,
      List<Long> runLengths,
      RoaringBitmap ids,
      RollUpDirectory rollUps)
      throws IOException {
    ByteWriter directory = new ByteWriter().putVarint(tier.ordinal()).putVarint(window);
    directory.putVarint(runLengths.size());
    runLengths.forEach(directory::putVarint);
    rollUps.write(directory.putBitmap(ids));
    directory.putChecksum(0);
    file.append(directory.putInt(directory.size()));
  }

  private Contents contents() {
    Contents parsed = contents;
    if (parsed == null) {
      parsed = parse();
      contents = parsed;
    }
    return parsed;
  }

  private Contents parse() {
    if (bytes.size() != ref.bytes()) {
      throw bytes.damage(
          Math.min(bytes.size(), ref.bytes()),
          "it has " + bytes.size() + " bytes instead of " + ref.bytes());
    }
    FileType.SEGMENT.checkHeader(bytes);
    long end = ref.bytes() - Integer.BYTES;
    ByteReader in = new ByteReader();
    int length = in.load(bytes, end, Integer.BYTES).getInt();
    if (length < 0 || length > end) {
      throw bytes.damage(end, "the length of its directory is impossible");
    }
    in.loadChecked(bytes, end - length, length);
    if (in.getChoice(Tier.values()) != ref.tier() || in.getVarint() != ref.window()) {
      throw in.damage("it is the segment of another time");
    }
    List<SortedRun> runs = new ArrayList<>();
    long offset = FileType.HEADER_BYTES;
    for (int count = in.getCount(); count > 0; count--) {
      long runLength = in.getAtMost(end - offset);
      SortedRun run = new SortedRun(bytes, offset, runLength);
      if (run.tier() != ref.tier() || !run.liesWithin(ref.startSecond(), ref.endSecond())) {
        throw bytes.damage(offset, "it holds rows of another time");
      }
      runs.add(run);
      offset += runLength;
    }
    return new Contents(runs, in.getBitmap(), RollUpDirectory.read(in));
  }
}
