package dev.tallyring.query.model;

import static dev.tallyring.query.model.Writes.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tallyring.query.Activity;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Aggregation;
import dev.tallyring.query.Answer;
import dev.tallyring.query.Combine;
import dev.tallyring.query.Exactness;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Peaks;
import dev.tallyring.query.Query;
import dev.tallyring.query.Question;
import dev.tallyring.query.Row;
import dev.tallyring.query.Run;
import dev.tallyring.query.Runs;
import dev.tallyring.query.Selector;
import dev.tallyring.query.Step;
import dev.tallyring.query.model.Truth.Period;
import dev.tallyring.store.Histogram;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Asks a snapshot random questions of every type, and holds the answers to a {@link Model}: an
 * exact row is the model's, no peak exceeds it, sums are conserved, and a row whose seconds are
 * kept is exact.
 */
public final class Examiner {
  private final Snapshot snapshot;
  private final Model model;
  private final Random random;
  private final BiConsumer<String, Exactness> seen;
  // The metric that is being examined, and whether any of its data has left the store.
  private Selection series;
  private boolean lostData;

  /** Whether it has dropped events or overflowed, so that only its exact rows promise anything. */
  private boolean harmed;

  /** What is being asked, for the message of a failure. */
  private String asking = "";

  /** Tells {@code seen} the type and the exactness of each row that it checks. */
  public Examiner(
      Snapshot snapshot, Model model, Random random, BiConsumer<String, Exactness> seen) {
    this.snapshot = snapshot;
    this.model = model;
    this.random = random;
    this.seen = seen;
  }

  /** Checks each metric's extent and total, and asks it so many questions of each type. */
  public void examine(int rounds) {
    for (Kind kind : Kind.values()) {
      series = snapshot.select(kind.toString()).orElse(null);
      Metric metric = series == null ? null : series.metric();
      lostData = !everywhere(0, Snapshot.END_OF_TIME_SECOND, Resolution::complete);
      NavigableMap<Long, List<Double>> seconds = model.only(kind, labels -> true).seconds();
      harmed =
          series != null
              && (series.hasDropped(0, Snapshot.END_OF_TIME_SECOND)
                  || series.labelNames().contains("overflow"));
      if (harmed && !series.labelNames().contains("node")) {
        continue; // Every series has overflowed, so none has the label to group by.
      }
      if (harmed && !lostData) {
        // A bound that is left out stands for the dropped events too.
        metric = new Metric(kind.toString(), kind, seconds.firstKey(), seconds.lastKey());
      }
      lostData |= harmed;
      if (!lostData) {
        assertThat(metric)
            .isEqualTo(
                seconds.isEmpty()
                    ? null
                    : new Metric(kind.toString(), kind, seconds.firstKey(), seconds.lastKey()));
      }
      for (int i = 0; metric != null && i < rounds; i++) {
        Inquiry inquiry = Inquiry.random(random, model, metric);
        try {
          ask(inquiry);
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(asking + " of " + inquiry + ": " + e.getMessage(), e);
        }
      }
    }
  }

  private void ask(Inquiry inquiry) {
    boolean matches = Selector.parse(inquiry.selector()).find(snapshot).isPresent();
    if (inquiry.groups().isEmpty() || (lostData && !matches)) {
      return;
    }
    Map<Map<String, String>, Truth> truths = new HashMap<>();
    inquiry.groups().forEach((group, part) -> truths.put(group, new Truth(inquiry.kind(), part)));
    checkConservation(inquiry, truths);
    checkRows(inquiry, truths);
    checkPeaks(inquiry, truths);
    checkRuns(inquiry, truths);
    checkActivity(inquiry, truths);
    checkSteps(inquiry, truths);
    if (inquiry.grouped()) {
      checkTopGroup(inquiry, truths);
    }
    if (inquiry.kind() == Kind.GAUGE) {
      checkPercentiles(inquiry, truths);
      checkSumOfSeries(inquiry);
    }
  }

  /** An exact row of the top group, for whatever step, is of a group that none truly beats. */
  private void checkTopGroup(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    String step = inquiry.randomStep(random);
    String name = pick(random, "sum", "max");
    asking = "the top group by " + name;
    Frame frame = inquiry.widenedTo(step);
    Map<Map<String, String>, Double> values = new HashMap<>();
    truths.forEach(
        (group, truth) ->
            values.put(
                group, truth.aggregates(frame).getOrDefault(name, Double.NEGATIVE_INFINITY)));
    Aggregation top =
        inquiry.query().aggregate(Aggregate.parse(name)).step(Step.parse(step)).top(1);
    answers(top, inquiry, "top")
        .forEach(
            (group, rows) -> {
              if (rows.stream().anyMatch(Row::exact)) {
                assertThat(values.get(group))
                    .as("%s", group)
                    .isEqualTo(Collections.max(values.values()));
              }
            });
  }

  /** A gauge's percentiles are within 1.1% of the sorted samples', in whatever tier. */
  private void checkPercentiles(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    String step = inquiry.randomStep(random);
    asking = "percentiles by " + step;
    List<Aggregate<?>> wanted =
        new ArrayList<>(Aggregate.parse(pick(random, "p25,p50,p99,p99.9", "p50", "above_2")));
    wanted.add(Aggregate.HISTOGRAM);
    answers(inquiry.query().aggregate(wanted).step(Step.parse(step)), inquiry, "percentile")
        .forEach(
            (group, rows) -> {
              for (Row row : rows) {
                Frame frame =
                    inquiry
                        .frame()
                        .between(row.start().getEpochSecond(), row.end().getEpochSecond());
                if (row.exact() || row.exactness() == Exactness.ROUNDED) {
                  checkRounded(row, truths.get(group), frame, wanted.subList(0, wanted.size() - 1));
                } else if (!harmed) {
                  assertThat(isKept(frame.from(), frame.to())).as("%s", row).isFalse();
                  assertThat(row.exactness())
                      .isIn(Exactness.EDGE_CUTS_BUCKET, Exactness.DATA_MISSING);
                }
              }
            });
  }

  private static void checkRounded(Row row, Truth truth, Frame frame, List<Aggregate<?>> wanted) {
    Map<String, Double> expected = truth.aggregates(frame);
    assertThat(row.get(Aggregate.HISTOGRAM).map(Histogram::count).orElse(0L))
        .isEqualTo(expected.get("count").longValue());
    for (Aggregate<?> aggregate : wanted) {
      Double value = (Double) row.values().get(aggregate);
      Double sorted = expected.get(aggregate.name());
      // 2 is the edge of a bin, so no sample can count on the wrong side of it.
      if (row.exact() || sorted == null || aggregate.name().equals("above_2")) {
        assertThat(value).as("%s", row).isEqualTo(sorted);
      } else {
        assertThat(value)
            .as("%s", row)
            .isCloseTo(sorted, within(Math.abs(sorted) * 0.011))
            .isBetween(expected.get("min"), expected.get("max"));
      }
    }
  }

  /** Steps that are ranked, or judged, by an aggregate. */
  private void checkSteps(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    String step = inquiry.randomStep(random);
    String name = pick(random, "sum", "mean", "min", "max", "p50");
    double above = pick(random, 0.0, 1.0, 5.0, 200.0);
    asking = name + " of " + step + ", ranked and above " + above;
    Aggregate<?> aggregate = Aggregate.parse(name).get(0);
    Frame frame = inquiry.widenedTo(step);
    boolean mustBeExact =
        isKept(frame.from(), frame.to()) && !(inquiry.kind() == Kind.GAUGE && name.equals("p50"));
    var peaks =
        answers(
            inquiry.query().peaks().window(Step.parse(step)).aligned().rankBy(aggregate).top(3),
            inquiry,
            "ranked");
    var runs =
        answers(
            inquiry.query().runs().judgedBy(Step.parse(step), aggregate).above(above),
            inquiry,
            "judged");
    truths.forEach(
        (group, truth) -> {
          checkExactPeaks(
              peaks.getOrDefault(group, List.of()),
              truth.rankedSteps(frame, step, name, 3),
              mustBeExact);
          checkExactRuns(
              runs.getOrDefault(group, List.of()),
              Truth.runs(truth.steps(frame, step, name), above, Double.POSITIVE_INFINITY, 1),
              mustBeExact);
        });
  }

  /** Exact while the seconds are kept; after that marked, and never higher than the truth. */
  private void checkSumOfSeries(Inquiry inquiry) {
    String step = inquiry.randomStep(random);
    long length = pick(random, 1, 1, 60);
    asking = "the sum of series by " + step + " and in windows of " + length;
    Query query = inquiry.query().combine(Combine.SUM);
    Frame frame = inquiry.frame();
    boolean kept = isKept(frame.from(), frame.to()) && !lostData;
    List<Aggregate<?>> wanted = Aggregate.parse("count,mean,min,max,max_at,last");
    var rows = answers(query.aggregate(wanted).step(Step.parse(step)), inquiry, "summed");
    var peaks =
        answers(
            query.peaks().window(Duration.ofSeconds(length)).top(3).breakdown("node"),
            inquiry,
            "summed peak");
    var runs = answers(query.runs().above(2), inquiry, "summed run");
    inquiry
        .groups()
        .forEach(
            (group, part) -> {
              Truth truth = new Truth(Kind.GAUGE, part.summed());
              for (Row row : rows.getOrDefault(group, List.of())) {
                if (lostData && !row.exact()) {
                  continue;
                }
                checkRow(
                    row,
                    frame.between(row.start().getEpochSecond(), row.end().getEpochSecond()),
                    truth,
                    wanted,
                    false);
              }
              checkExactPeaks(
                  peaks.getOrDefault(group, List.of()), truth.slidingPeaks(frame, length, 3), kept);
              checkExactRuns(
                  runs.getOrDefault(group, List.of()),
                  truth.runs(frame, 2, Double.POSITIVE_INFINITY, 1),
                  kept);
              for (Peak peak :
                  length == 1 ? peaks.getOrDefault(group, List.of()) : List.<Peak>of()) {
                assertThat(
                        peak.breakdown().values().stream().mapToDouble(Number::doubleValue).sum())
                    .isEqualTo(peak.value().doubleValue());
              }
            });
  }

  static void checkExactPeaks(List<Peak> peaks, List<Period> expected, boolean mustBeExact) {
    if (mustBeExact) {
      assertThat(peaks).allMatch(Peak::exact).hasSameSizeAs(expected);
    }
    for (int rank = 0; rank < peaks.size(); rank++) {
      Peak peak = peaks.get(rank);
      if (peak.exact()) {
        assertThat(expected.indexOf(period(peak.start(), peak.end(), peak.value())))
            .as("%s among %s", peaks, expected)
            .isEqualTo(rank);
      }
    }
  }

  static void checkExactRuns(List<Run> runs, List<Period> expected, boolean mustBeExact) {
    if (mustBeExact) {
      assertThat(runs).allMatch(Run::exact).hasSameSizeAs(expected);
    }
    assertThat(
            runs.stream().filter(Run::exact).map(run -> period(run.start(), run.end(), run.max())))
        .isSubsetOf(expected);
  }

  /** Wherever the whole of time is cut in three, the parts add up. */
  private void checkConservation(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    asking = "conservation";
    Frame frame = inquiry.frame();
    Frame always =
        new Frame(0, Writes.NOW.getEpochSecond(), frame.zone(), frame.opens(), frame.opens());
    long[] edges = {always.from(), frame.from(), frame.to(), always.to()};
    double sum = 0;
    for (int i = 1; i < edges.length; i++) {
      Query part =
          Query.of(inquiry.selector())
              .from(Instant.ofEpochSecond(edges[i - 1]))
              .to(Instant.ofEpochSecond(edges[i]));
      Row row = part.aggregate(Aggregate.SUM).list(snapshot).get(0);
      sum += row.get(Aggregate.SUM).orElse(0).doubleValue();
      seen.accept("row", row.exactness());
    }
    double expected =
        truths.values().stream()
            .mapToDouble(t -> t.aggregates(always).getOrDefault("sum", 0.0))
            .sum();
    if (!lostData) {
      assertThat(sum).isEqualTo(expected);
    } else if (inquiry.kind() != Kind.GAUGE && !harmed) {
      assertThat(sum).isLessThanOrEqualTo(expected);
    }
  }

  private void checkRows(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    boolean gauge = inquiry.kind() == Kind.GAUGE;
    List<Aggregate<?>> known =
        new ArrayList<>(
            Aggregate.parse(
                gauge
                    ? "count,sum,mean,min,max,max_at,first,last"
                    : "sum,rate,min,max,max_at,p25,p50,p99,p99.9"));
    Collections.shuffle(known, random);
    List<Aggregate<?>> wanted = known.subList(0, pick(random, 1, 2, 3, known.size()));
    String step = random.nextBoolean() ? inquiry.randomStep(random) : null;
    boolean fills = gauge && !inquiry.hasHours() && random.nextBoolean();
    asking = wanted + " by " + step + (fills ? ", filled," : "");

    Aggregation question = inquiry.query().aggregate(wanted);
    question = step == null ? question : question.step(Step.parse(step));
    question = fills ? question.fillPrevious() : question;
    List<Frame> frames =
        step == null ? List.of(inquiry.frame()) : inquiry.widenedTo(step).steps(step);
    Map<Map<String, String>, List<Row>> answers = answers(question, inquiry, "row");
    if (!lostData) {
      assertThat(answers.keySet()).isEqualTo(truths.keySet());
    }
    answers.forEach(
        (group, rows) -> {
          if (harmed) {
            for (Row row : rows.stream().filter(Row::exact).toList()) {
              Frame own =
                  inquiry.frame().between(row.start().getEpochSecond(), row.end().getEpochSecond());
              checkRow(row, step == null ? inquiry.frame() : own, truths.get(group), wanted, fills);
            }
            return;
          }
          assertThat(rows).hasSameSizeAs(frames);
          for (int i = 0; i < rows.size(); i++) {
            checkRow(rows.get(i), frames.get(i), truths.get(group), wanted, fills);
          }
        });
  }

  private void checkRow(
      Row row, Frame frame, Truth truth, List<Aggregate<?>> wanted, boolean fills) {
    assertThat(List.of(row.start().getEpochSecond(), row.end().getEpochSecond()))
        .isEqualTo(List.of(frame.from(), frame.to()));
    Map<String, Double> expected = truth.aggregates(frame);
    boolean filled = fills && expected.get("count") == 0;
    Double previous = filled ? truth.previous(frame) : null;
    if (previous != null) {
      List.of("mean", "min", "max", "first", "last").forEach(name -> expected.put(name, previous));
    }
    expected.keySet().retainAll(wanted.stream().map(Aggregate::name).toList());
    Map<String, Double> actual = new HashMap<>();
    row.values().forEach((aggregate, value) -> actual.put(aggregate.name(), number(value)));

    boolean kept = isKept(frame.from(), frame.to()) && !(filled && lostData);
    if (kept || row.exact()) {
      assertThat(actual).as("%s", row).isEqualTo(expected);
      assertThat(row.exact()).as("%s", row).isTrue();
    } else if (!fills && actual.containsKey("max")) {
      assertThat(actual.get("max")).as("%s", row).isLessThanOrEqualTo(expected.get("max"));
    }
  }

  static double number(Object value) {
    return value instanceof Instant time
        ? (double) time.getEpochSecond()
        : ((Number) value).doubleValue();
  }

  private void checkPeaks(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    int top = pick(random, 1, 3, 10);
    String step = random.nextInt(4) == 0 ? inquiry.randomStep(random) : null;
    long length = pick(random, 1, 1, 1, 2, 10, 60, 300, 3_600, inquiry.hasHours() ? 7 : 100_000);
    boolean windowless = step == null && length == 1 && random.nextInt(4) > 0;
    boolean plateaus = windowless && inquiry.kind() == Kind.SPAN;
    boolean single = step == null ? length == 1 : step.equals("1s");
    boolean brokenDown = random.nextInt(3) == 0;
    asking = "top " + top + (step != null ? " aligned " + step : windowless ? "" : " of " + length);

    Peaks question = inquiry.query().peaks().top(top);
    if (step != null) {
      question = question.window(Step.parse(step)).aligned();
    } else if (!windowless) {
      question = question.window(Duration.ofSeconds(length));
    }
    question = brokenDown ? question.breakdown("node") : question;
    Frame frame = step == null ? inquiry.frame() : inquiry.widenedTo(step);
    var answers =
        answers(question, inquiry, plateaus ? "plateau" : step == null ? "sliding" : "aligned");
    truths.forEach(
        (group, truth) -> {
          List<Peak> peaks = answers.getOrDefault(group, List.of());
          List<Period> expected =
              plateaus
                  ? truth.plateaus(frame, top)
                  : step == null
                      ? truth.slidingPeaks(frame, length, top)
                      : truth.alignedPeaks(frame, step, top);
          if (isKept(frame.from(), frame.to())) {
            assertThat(peaks).allMatch(Peak::exact).hasSameSizeAs(expected);
          }
          Map<String, Truth> parts = new TreeMap<>();
          if (brokenDown) {
            inquiry
                .groups()
                .get(group)
                .by("node")
                .forEach((node, part) -> parts.put(node, new Truth(inquiry.kind(), part)));
          }
          for (int i = 0; i < peaks.size(); i++) {
            Peak peak = peaks.get(i);
            Period found = period(peak.start(), peak.end(), peak.value());
            Frame window = frame.between(found.start(), plateaus ? found.start() + 1 : found.end());
            if (peak.exact()) {
              assertThat(expected.indexOf(found)).as("%s among %s", peaks, expected).isEqualTo(i);
            }
            if (!lostData || (harmed ? peak.exact() : inquiry.kind() != Kind.GAUGE)) {
              assertThat(found.value())
                  .as("%s", peak)
                  .isLessThanOrEqualTo(truth.valueOf(window, single));
              parts.forEach((node, part) -> checkShare(peak, node, part.valueOf(window, single)));
            }
          }
        });
  }

  private void checkShare(Peak peak, String node, double expected) {
    Number share = peak.breakdown().get(node);
    if (share == null) {
      assertThat(Double.isNaN(expected) || !peak.exact() || lostData).as("%s", peak).isTrue();
    } else if (peak.exact()) {
      assertThat(share.doubleValue()).as("%s", peak).isEqualTo(expected);
    } else {
      assertThat(share.doubleValue()).as("%s", peak).isLessThanOrEqualTo(expected);
    }
  }

  private void checkRuns(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    double threshold = pick(random, -1.0, 0.0, 0.5, 1.0, 1.0, 2.0, 5.0, 200.0, 1e9);
    int sides = random.nextInt(5);
    double above = sides < 3 ? threshold : Double.NEGATIVE_INFINITY;
    double below = sides == 0 ? threshold + 4 : sides < 3 ? Double.POSITIVE_INFINITY : threshold;
    long least = pick(random, 1, 1, 2, 30, 600);
    asking = "runs between " + above + " and " + below + " for " + least;

    Runs question = inquiry.query().runs().lasting(Duration.ofSeconds(least));
    question = Double.isFinite(above) ? question.above(above) : question;
    question = Double.isFinite(below) ? question.below(below) : question;
    Frame frame = inquiry.frame();
    var answers = answers(question, inquiry, "run");
    truths.forEach(
        (group, truth) -> {
          List<Period> expected = truth.runs(frame, above, below, least);
          NavigableMap<Long, Period> byStart = new TreeMap<>();
          expected.forEach(run -> byStart.put(run.start(), run));
          NavigableMap<Long, Run> reported = new TreeMap<>();
          for (Run run : answers.getOrDefault(group, List.of())) {
            Period found = period(run.start(), run.end(), run.max());
            assertThat(
                    reported.isEmpty()
                        || !reported.lastEntry().getValue().end().isAfter(run.start()))
                .isTrue();
            assertThat(run.seconds()).isGreaterThanOrEqualTo(least);
            reported.put(found.start(), run);
            var around = byStart.floorEntry(found.start());
            if (run.exact()) {
              assertThat(found).isEqualTo(byStart.get(found.start()));
            } else if (run.exactness() == Exactness.SECONDS_EXPIRED && !lostData) {
              assertThat(around != null && around.getValue().end() >= found.end())
                  .as("%s", run)
                  .isTrue();
            }
            if (!run.exact() && !lostData) {
              assertThat(isKept(found.start() - 1, found.end() + 1)).as("%s", run).isFalse();
            }
          }
          for (Period run : lostData ? List.<Period>of() : expected) {
            var before = reported.lowerEntry(run.end());
            assertThat(before != null && before.getValue().end().getEpochSecond() > run.start())
                .as("a row for %s", run)
                .isTrue();
          }
        });
  }

  private void checkActivity(Inquiry inquiry, Map<Map<String, String>, Truth> truths) {
    asking = "activity";
    Frame frame = inquiry.frame();
    var answers = answers(inquiry.query().activity(), inquiry, "activity");
    truths.forEach(
        (group, truth) -> {
          NavigableMap<Long, List<Double>> seconds = truth.secondsIn(frame);
          List<Activity> rows = answers.getOrDefault(group, List.of());
          if (isKept(frame.from(), frame.to())) {
            assertThat(rows).allMatch(Activity::exact).hasSize(seconds.isEmpty() ? 0 : 1);
          } else if (!lostData && !seconds.isEmpty()) {
            assertThat(rows).hasSize(1);
          }
          for (Activity row : rows) {
            if (row.exact()) {
              assertThat(row.first().getEpochSecond()).isEqualTo(seconds.firstKey());
              assertThat(row.last().getEpochSecond()).isEqualTo(seconds.lastKey());
            }
          }
        });
  }

  /** The rows of each group, having checked that groups are known and come sorted. */
  private <A extends Answer> Map<Map<String, String>, List<A>> answers(
      Question<A> question, Inquiry inquiry, String type) {
    List<Map<String, String>> order = List.copyOf(inquiry.groups().keySet());
    Map<Map<String, String>, List<A>> groups = new HashMap<>();
    int latest = 0;
    for (A answer : question.list(snapshot)) {
      if (harmed && "".equals(answer.group().get("node"))) {
        continue; // The overflow series, which the model does not have.
      }
      assertThat(order.indexOf(answer.group())).isGreaterThanOrEqualTo(latest);
      latest = order.indexOf(answer.group());
      groups.computeIfAbsent(answer.group(), group -> new ArrayList<>()).add(answer);
      seen.accept(type, answer.exactness());
    }
    return groups;
  }

  private static Period period(Instant start, Instant end, Number value) {
    return new Period(start.getEpochSecond(), end.getEpochSecond(), value.doubleValue());
  }

  private boolean isKept(long from, long to) {
    return !harmed && everywhere(from, to, kept -> kept.complete() && kept.finest() == Tier.SECOND);
  }

  private boolean everywhere(long from, long to, Predicate<Resolution> test) {
    for (long at = from; at < to; at = resolutionAt(at).endSecond()) {
      if (!test.test(resolutionAt(at))) {
        return false;
      }
    }
    return true;
  }

  private Resolution resolutionAt(long second) {
    return series == null ? snapshot.resolutionAt(second) : series.resolutionAt(second);
  }
}
