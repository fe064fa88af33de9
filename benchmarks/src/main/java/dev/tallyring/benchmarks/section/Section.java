package dev.tallyring.benchmarks.section;

import dev.tallyring.benchmarks.data.LogFormat;
import dev.tallyring.benchmarks.engine.Question;
import dev.tallyring.benchmarks.wide.Workload;
import java.io.IOException;
import java.util.List;

/** Measurements that run by themselves, under a name. */
public record Section(String name, Work work) {
  /** In the order of the report. The largest log comes last: it empties the page cache. */
  public static final List<Section> ALL =
      List.of(
          new Section("import-log", bench -> Imports.compare(bench, LogFormat.LOG)),
          new Section("import-csv", bench -> Imports.compare(bench, LogFormat.CSV)),
          new Section("import-json", bench -> Imports.compare(bench, LogFormat.JSON)),
          new Section("import-access", bench -> Imports.compare(bench, LogFormat.ACCESS)),
          new Section("import-latencies", LatencyImports::compare),
          new Section("query-range", bench -> Queries.compare(bench, Question.RANGE)),
          new Section("query-top", bench -> Queries.compare(bench, Question.TOP)),
          new Section("query-sliding", bench -> Queries.compare(bench, Question.SLIDING)),
          new Section("query-hourly", bench -> Queries.compare(bench, Question.HOURLY)),
          new Section("query-percentiles", Latencies::compare),
          new Section("wide-game", bench -> WideSeries.compare(bench, Workload.GAME)),
          new Section("wide-web", bench -> WideSeries.compare(bench, Workload.WEB)),
          new Section("wide-growth", SeriesGrowth::compare),
          new Section("explain", Explaining::measure),
          new Section("record-increment", Recording::increment),
          new Section("record-gauges", Recording::gaugesAndSpans),
          new Section("record-cached", Recording::withoutClock),
          new Section("record-timer", Timers::record),
          new Section("record-seconds", Recording::newSeconds),
          new Section("size-store", Sizes::store),
          new Section("size-gauge", Sizes::gauge),
          new Section("forward", Forwarding::catchUp),
          new Section("cli", CommandLine::query),
          new Section("explorer-views", Exploring::views),
          new Section("explorer-clients", Exploring::clients),
          new Section("history", Histories::grow),
          new Section("live-1000", bench -> LiveWriting.busy(bench, 1_000, 26)),
          new Section("live-10000", bench -> LiveWriting.busy(bench, 10_000, 3)),
          new Section("live-growth", LiveWriting::grow),
          new Section("present-questions", Present::questions),
          new Section("present-cli", Present::commandLine),
          new Section("present-late", Present::lateEvent),
          new Section("present-turns", Present::inTurn),
          new Section("idle", LiveWriting::idle),
          new Section("million-heap", bench -> MillionSeries.measure(bench, false)),
          new Section("million-offheap", bench -> MillionSeries.measure(bench, true)),
          new Section("log-size", Imports::grow));

  /** Measures, checks the answers, and adds to the report. */
  @FunctionalInterface
  public interface Work {
    void run(Bench bench) throws IOException;
  }

  /** Whether {@code word} is this section's name, or the part of it before the hyphen. */
  public boolean answersTo(String word) {
    return name.equals(word) || name.startsWith(word + "-");
  }
}
