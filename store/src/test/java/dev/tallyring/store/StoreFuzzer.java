package dev.tallyring.store;

import dev.tallyring.store.internal.state.Verifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A Jazzer target, run by {@code .ci/fuzz-store}: it changes one file of a store and uses that: the
 * fixture of format 1, or the {@link LayoutStore} for the present format. The only outcomes allowed
 * are a result and a {@link StoreException}.
 *
 * <p>An input is a byte that picks the file; one that, if 0, leaves the checksums wrong; and edits,
 * each an offset in two bytes and the value to put there.
 */
public final class StoreFuzzer {
  private static final List<Forgery> FORMAT_1 = readFixture();
  private static final List<Forgery> PRESENT = filesOf(LayoutStore.write());
  private static final long[] HOURS_AGO = {0, 1, 2, 24, 240, 16_000};

  private static int format;
  private static String suffix;

  private StoreFuzzer() {}

  public static void fuzzerInitialize(String[] args) {
    format = Integer.parseInt(args[0]);
    suffix = args[1];
  }

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length >= 2) {
      use(forge(format, suffix, input));
    }
  }

  /**
   * The store of a format, with a file whose name ends in {@code type} changed as {@code input}
   * says.
   */
  static SimulatedDisk forge(int format, String type, byte[] input) {
    List<Forgery> files = format == 1 ? FORMAT_1 : PRESENT;
    ByteBuffer in = ByteBuffer.wrap(input);
    List<Forgery> candidates = files.stream().filter(file -> file.name().endsWith(type)).toList();
    Forgery file = candidates.get(Byte.toUnsignedInt(in.get()) % candidates.size());
    boolean signed = in.get() != 0;
    byte[] content = file.original();
    while (in.remaining() >= 3) {
      content[in.getChar() % content.length] = in.get();
    }
    if (signed) {
      file.sign(content);
    }
    SimulatedDisk disk = new SimulatedDisk();
    files.forEach(each -> disk.plant(each.name(), each.original()));
    disk.plant(file.name(), content);
    return disk;
  }

  static void use(SimulatedDisk disk) {
    attempt(() -> read(disk));
    attempt(() -> write(disk.afterKill()));
    attempt(
        () -> {
          if (!Verifier.run(disk).damage().isEmpty()) {
            disk.builder(new ManualClock()).repair();
          }
        });
    if (!disk.openFiles().isEmpty()) {
      throw new AssertionError("Still open: " + disk.openFiles());
    }
  }

  private static void read(SimulatedDisk disk) {
    try (Store store = disk.builder(new ManualClock()).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      snapshot.coverage();
      snapshot.note("counter", "file");
      for (Metric metric : snapshot.metrics()) {
        Selection all = snapshot.select(metric.name()).orElseThrow();
        all.labelNames();
        read(all);
        all.groupBy("s").values().stream().limit(1).forEach(StoreFuzzer::read);
        all.groupBy("n").values().stream().limit(1).forEach(StoreFuzzer::read);
        all.dump(entry -> {});
      }
    }
  }

  private static void read(Selection series) {
    for (long hoursAgo : HOURS_AGO) {
      long second = SampleStore.NOW_SECOND - hoursAgo * 3_600;
      for (Tier tier : Tier.values()) {
        for (Detail detail : Detail.values()) {
          Buckets rows = series.read(tier, tier.floor(second), tier.ceil(second + 1_200), detail);
          if (detail == Detail.HISTOGRAMS && series.metric().kind() == Kind.GAUGE) {
            IntStream.range(0, rows.size())
                .mapToObj(rows::histogram)
                .reduce(Histogram::plus)
                .ifPresent(Histogram::count);
          }
        }
      }
      if (series.metric().kind() != Kind.GAUGE) {
        series.readSeconds(second, 1_200, new long[1_200]);
        series.knownAt(second);
      }
    }
  }

  /** Seals the journal, adds a series and expires segments, which reads them all in another way. */
  private static void write(SimulatedDisk disk) {
    try (Store store = disk.builder(new ManualClock()).open()) {
      store.counter("a metric that is new").increment();
      store.keep(Workload.TIGHT);
    }
  }

  private static void attempt(Runnable use) {
    try {
      use.run();
    } catch (StoreException e) {
      // A clear error.
    }
  }

  private static List<Forgery> readFixture() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Stream<Path> files = Files.list(FormatTest.FORMAT_1)) {
      for (Path file : files.toList()) {
        disk.plant(file.getFileName().toString(), Files.readAllBytes(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return filesOf(disk);
  }

  private static List<Forgery> filesOf(SimulatedDisk disk) {
    return disk.names().stream().map(name -> new Forgery(name, disk.content(name))).toList();
  }
}
