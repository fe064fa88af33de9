package dev.tallyring.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.benchmarks.report.Report;
import dev.tallyring.benchmarks.report.Target;
import dev.tallyring.benchmarks.report.Unit;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void verdictsGoByTheFiguresAndNotByTheirRounding() {
    Report report = new Report();
    report.compare("a", Unit.SECONDS, 1e-6, "peer", 0.9999e-3, Target.timesFaster(1_000));
    report.compare("b", Unit.SECONDS, 0.2, "peer", 0.05, Target.atMostTimes(5));
    report.compare("c", Unit.BYTES, 5_120_000, "peer", 6.4e6, Target.atMostBytes(5e6));
    report.compare("d", Unit.BYTES, 0, "peer", 0, Target.NONE);

    assertThat(report.markdown())
        .endsWith(
            """
            | a | 1 µs | peer | 1 ms | 1,000× faster |
            | b | 200 ms | peer | 50 ms | 4× slower |
            | c | 5.12 MB | peer | 6.4 MB | 1.25× smaller |
            | d | 0 B | peer | 0 B |  |

            ## Missed targets

            | Table | Work | Tallyring | Ratio | Target |
            | --- | --- | --- | --- | --- |
            | Beside the peers | a | 1 µs | 1,000× faster | 1,000× faster |
            | Beside the peers | c | 5.12 MB | 1.25× smaller | at most 5 MB |
            """);
  }
}
