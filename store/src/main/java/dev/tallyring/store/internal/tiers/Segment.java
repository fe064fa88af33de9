package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.io.Sections;
import dev.tallyring.store.internal.io.Sink;
import dev.tallyring.store.internal.run.RollUps;
import dev.tallyring.store.internal.run.SortedRun;
import dev.tallyring.store.internal.table.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The file of one {@link Area} of a tier: a header, up to two {@link SortedRun}s (counters and
 * spans, then gauges), a directory with their lengths and the ids present, and the directory's
 * length.
 *
 * <p>It is parsed when first read, so that opening a store touches no segment. Any thread may read
 * it while it is retained.
 */
public final class Segment {
  /**
   * What the manifest says of a segment.
   *
   * @param deadMetrics those that have rows in the file, none of which count any more
   */
  public record Ref(Area area, long number, long bytes, RoaringBitmap deadMetrics) {
    public Ref(Area area, long number, long bytes) {
      this(area, number, bytes, new RoaringBitmap());
    }

    public String fileName() {
      return FileType.SEGMENT.name(tier() + "-" + window(), number);
    }

    public Tier tier() {
      return area.tier();
    }

    int window() {
      return area.window();
    }

    public long startSecond() {
      return area.startSecond();
    }

    public long endSecond() {
      return area.endSecond();
    }

    RoaringBitmap allMetrics() {
      return RoaringBitmap.or(area.metrics(), deadMetrics);
    }

    Ref withDead(RoaringBitmap dead) {
      return new Ref(
          area.with(RoaringBitmap.andNot(area.metrics(), dead)),
          number,
          bytes,
          RoaringBitmap.or(deadMetrics, dead));
    }
  }

  /** The tag of a section that a reader must know, since the runs hold its rows. */
  private static final int ROLL_UPS = 1;

  private record Body(List<SortedRun> runs, RoaringBitmap ids, RollUpDirectory rollUps) {}

  private final Ref ref;
  private final ByteSource bytes;
  private volatile @Nullable Body body;

  /** Takes over {@code bytes}. */
  public Segment(Ref ref, ByteSource bytes) {
    this.ref = ref;
    this.bytes = bytes;
  }

  /** The same file, as a later manifest has it. */
  public Segment as(Ref later) {
    Segment same = new Segment(later, bytes);
    same.body = body;
    return same;
  }

  public Area area() {
    return ref.area();
  }

  public Ref ref() {
    return ref;
  }

  public ByteSource bytes() {
    return bytes;
  }

  /** The series that have rows here, and the metrics whose totals do. Do not change it. */
  public RoaringBitmap ids() {
    return body().ids();
  }

  /** A metric's roll-ups, or null if nothing is known of them. */
  @Nullable RollUps rollUps(int metric) {
    return body().rollUps().of(metric, bytes);
  }

  /** Whether {@link #rollUps} has any, which is quicker to find out. */
  boolean hasRollUps(int metric) {
    return body().rollUps().has(metric);
  }

  @Nullable SortedRun run(Shape shape) {
    for (SortedRun run : body().runs()) {
      if (run.shape() == shape) {
        return run;
      }
    }
    return null;
  }

  /** How many blocks of rows it has; as many as can be if it is damaged. */
  int blocks() {
    try {
      return body().runs().stream().mapToInt(SortedRun::blocks).sum();
    } catch (DamageException e) {
      return Integer.MAX_VALUE;
    }
  }

  /**
   * About how many of its bytes each metric takes, dead ones too. Only the indexes are read, so
   * metrics that share a block count equal parts of it, and all do in a damaged file.
   */
  public Map<Integer, Long> bytesByMetric() {
    RoaringBitmap metrics = ref.allMetrics();
    Map<Integer, Long> shares = new HashMap<>();
    try {
      for (SortedRun run : body().runs()) {
        for (int block = 0, first = 0; block < run.blocks(); first = run.lastMetric(block++) + 1) {
          int last = run.lastMetric(block);
          share(
              run.blockBytes(block), metrics.selectRange(Math.min(first, last), last + 1L), shares);
        }
      }
    } catch (DamageException e) {
      shares.clear();
    }
    share(ref.bytes() - shares.values().stream().mapToLong(Long::longValue).sum(), metrics, shares);
    return shares;
  }

  private static void share(long bytes, RoaringBitmap metrics, Map<Integer, Long> shares) {
    metrics.forEach(
        (int metric) -> shares.merge(metric, bytes / metrics.getCardinality(), Long::sum));
  }

  long bytesOf(RoaringBitmap metrics) {
    Map<Integer, Long> shares = bytesByMetric();
    return metrics.stream().mapToLong(metric -> shares.getOrDefault(metric, 0L)).sum();
  }

  /** Reads every byte anew, and throws {@link DamageException} at the first fault. */
  public void verify() {
    Body parsed = parse();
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
    Sections.write(directory.putBitmap(ids), ROLL_UPS, rollUps::write);
    directory.putChecksum(0);
    file.append(directory.putInt(directory.size()));
  }

  private Body body() {
    Body parsed = body;
    if (parsed == null) {
      parsed = parse();
      body = parsed;
    }
    return parsed;
  }

  private Body parse() {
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
    RoaringBitmap ids = in.getBitmap();
    RollUpDirectory rollUps = new RollUpDirectory();
    Sections.read(in, Map.of(ROLL_UPS, rollUps::read));
    return new Body(runs, ids, rollUps);
  }
}
