package dev.tallyring.cli.args;

import dev.tallyring.formats.export.Histograms;
import dev.tallyring.query.Step;
import java.util.List;

/** The flags that say which gauges leave as Prometheus histograms. */
public final class HistogramFlags {
  private final Arg<String> names;
  private final Arg<Integer> buckets;
  private final Arg<Step> step;

  public HistogramFlags(Usage usage, String usualStep) {
    names =
        usage.repeated(
            "--histograms",
            "GLOB",
            "The gauges that also get a histogram: '*.seconds', or none. By default all.");
    buckets =
        usage.value(
            "--buckets",
            "N",
            Usage.number(1, 32),
            "A histogram's buckets from a value to its double: 1, 2, 4 (the default), 8, 16 or 32.");
    step =
        usage.value(
            "--histogram-step",
            "DURATION",
            Step::parse,
            "The time between a histogram's samples. By default " + usualStep + ".");
  }

  public boolean isGiven() {
    return names.isGiven() || buckets.isGiven() || step.isGiven();
  }

  public Histograms resolve() {
    Histograms chosen =
        names.all().equals(List.of("none"))
            ? Histograms.none()
            : names.isGiven()
                ? Histograms.of(names.all().toArray(new String[0]))
                : Histograms.all();
    Histograms sized =
        buckets.isGiven()
            ? buckets.blame(() -> chosen.withBucketsPerDoubling(buckets.get()))
            : chosen;
    return step.isGiven() ? step.blame(() -> sized.withStep(step.get().longest())) : sized;
  }
}
