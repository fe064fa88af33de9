package dev.tallyring.store.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuLoadTest extends RegistryFixture {
  @Test
  void theJdksLoadsAreNeverAskedButOtherGaugesAre() {
    AtomicInteger asked = new AtomicInteger();
    Object bean = ManagementFactory.getOperatingSystemMXBean();
    for (String name :
        new String[] {"process.cpu.usage", "app.system.cpu.usage", "jvm.cpu.recent_utilization"}) {
      Gauge.builder(name, bean, it -> asked.incrementAndGet()).register(registry);
    }
    Gauge.builder("system.load.average.1m", bean, it -> 3).register(registry);
    Gauge.builder("own.process.cpu.usage", () -> 42).register(registry);
    pollAt(1000);

    assertThat(asked).hasValue(0);
    assertThat(samples("system.load.average.1m")).containsExactly(one(1, 3));
    assertThat(samples("own.process.cpu.usage")).containsExactly(one(1, 42));
  }

  @Test
  void aBusyProcessHasALoad() {
    new ProcessorMetrics().bindTo(registry);
    long until = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() + 50_000_000;
    while (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() < until) {
      Thread.onSpinWait();
    }
    pollAt(1000);

    assertThat(samples("process.cpu.usage").get(0).max()).isPositive().isLessThanOrEqualTo(1);
  }

  @Test
  void theSystemsLoadIsTheMachinesUnlessAContainerHasAQuota(@TempDir Path root) throws IOException {
    assertThat(new CpuLoad(() -> CpuLoad.ofSystem(root.toString())).getAsDouble()).isNaN();
    Path stat = Files.createDirectory(root.resolve("proc")).resolve("stat");
    Path group = Files.createDirectories(root.resolve("sys/fs/cgroup"));
    Files.writeString(group.resolve("cpu.max"), "max 100000\n");
    Files.writeString(stat, "cpu  100 0 50 800 50 0 0 0 0 0\ncpu0 1 2 3\n");
    CpuLoad load = new CpuLoad(() -> CpuLoad.ofSystem(root.toString()));
    Files.writeString(stat, "cpu  130 5 60 940 60 0 5 0 0 0\ncpu0 1 2 3\n");
    assertThat(load.getAsDouble()).isEqualTo(0.25);

    Files.writeString(group.resolve("cpu.max"), "50000 100000\n");
    Files.writeString(group.resolve("cpu.stat"), "usage_usec 1234\nuser_usec 1000\n");
    assertThat(CpuLoad.ofSystem(root.toString()).used()).isEqualTo(1_234_000);
  }
}
