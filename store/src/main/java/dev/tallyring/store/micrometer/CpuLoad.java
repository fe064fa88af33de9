package dev.tallyring.store.micrometer;

import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The share of processor time that was used since the last reading. For one thread at a time.
 *
 * <p>The JDK measures its CPU loads since the last call by anyone. Were they polled each second, a
 * registry that reads them once a minute would get the last second's load in place of the minute's.
 * This class takes the differences of running totals itself, which disturbs nobody.
 */
final class CpuLoad implements DoubleSupplier {
  /** Running totals of processor time, in any one unit. */
  record CpuTimes(double used, double available) {
    static final CpuTimes UNKNOWN = new CpuTimes(Double.NaN, Double.NaN);
  }

  private final Supplier<CpuTimes> source;
  private CpuTimes last;

  CpuLoad(Supplier<CpuTimes> source) {
    this.source = source;
    last = source.get();
  }

  /** What to poll in place of a gauge, if it is one of Micrometer's two CPU loads. */
  static Optional<DoubleSupplier> replacing(String name, @Nullable Object gauged) {
    // By name, so that the store needs no module for management.
    if (gauged == null || !gauged.getClass().getName().contains("OperatingSystem")) {
      return Optional.empty();
    }
    String dotted = name.replace('_', '.');
    if (dotted.contains("process.cpu.usage") || dotted.contains("cpu.recent.utilization")) {
      return Optional.of(new CpuLoad(CpuLoad::ofProcess));
    }
    return dotted.contains("system.cpu.usage")
        ? Optional.of(new CpuLoad(() -> ofSystem("")))
        : Optional.empty();
  }

  @Override
  public double getAsDouble() {
    CpuTimes before = last;
    last = source.get();
    double available = last.available - before.available;
    return available > 0
        ? Math.max(0, Math.min(1, (last.used - before.used) / available))
        : Double.NaN;
  }

  private static CpuTimes ofProcess() {
    Optional<Duration> used = ProcessHandle.current().info().totalCpuDuration();
    double available = (double) System.nanoTime() * Runtime.getRuntime().availableProcessors();
    return used.isEmpty()
        ? CpuTimes.UNKNOWN
        : new CpuTimes((double) used.get().toNanos(), available);
  }

  /** Linux only: the container's times if it has a quota, and else the machine's. */
  static CpuTimes ofSystem(String root) {
    try {
      String[] quota = words(root + "/sys/fs/cgroup/cpu.max");
      if (quota.length == 2 && !quota[0].equals("max")) {
        double processors = Double.parseDouble(quota[0]) / Double.parseDouble(quota[1]);
        double usedMicros = Double.parseDouble(words(root + "/sys/fs/cgroup/cpu.stat")[1]);
        return new CpuTimes(usedMicros * 1_000, processors * (double) System.nanoTime());
      }
      // "cpu", then ticks of: user, nice, system, idle, iowait, irq, softirq, steal.
      String[] ticks = words(root + "/proc/stat");
      double all = 0;
      for (int i = 1; i <= 8; i++) {
        all += Double.parseDouble(ticks[i]);
      }
      return new CpuTimes(all - Double.parseDouble(ticks[4]) - Double.parseDouble(ticks[5]), all);
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      return CpuTimes.UNKNOWN;
    }
  }

  /** The words of a file's first line; none if it cannot be read. */
  private static String[] words(String file) {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new FileInputStream(file), StandardCharsets.US_ASCII), 256)) {
      return String.valueOf(lines.readLine()).split(" +", -1);
    } catch (IOException e) {
      return new String[0];
    }
  }
}
