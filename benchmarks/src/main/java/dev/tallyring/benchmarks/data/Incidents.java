package dev.tallyring.benchmarks.data;

import dev.tallyring.query.Selector;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A service with planted incidents, the same for the same seed. At full size it has 100 metrics and
 * 10,000 series: counters of requests and bytes, latencies, polled gauges and spans.
 *
 * <p>Its ordinary life is not tidy. Rates drift, events come in clumps, jobs run every minute,
 * latencies have long tails, and gauges wander, saw or stand still. Every 45 seconds there is an
 * incident of up to 20 seconds, so each baseline holds some twenty earlier ones. With each, the
 * traffic of two other metrics doubles, and a rare series has a stray event.
 */
public final class Incidents {
  /** What goes wrong. */
  public enum Shape {
    /** One second with 20 times the events of a busy page. */
    SPIKE,
    /** A page that is hardly ever asked for gets 2 to 10 requests a second. */
    BURST,
    /** A busy page falls silent. */
    OUTAGE,
    /** All of a counter grows 4 to 10 times. */
    SURGE,
    /** One host's latency grows 5 to 30 times. */
    SLOW_HOST,
    /** A page's latency climbs steadily to 30 times. */
    SLOWING_PAGE,
    /** One host's gauges grow to 4 times, or fall to a tenth. */
    LEVEL_SHIFT,
    /** One queue has 10 times as many spans open. */
    PILE_UP
  }

  /**
   * One incident.
   *
   * @param label null if the cause is the whole metric
   * @param start its first second
   */
  public record Incident(
      Shape shape, String metric, @Nullable String label, int value, double size, long start) {
    /** How long it lasts. */
    public int seconds() {
      return shape == Shape.SPIKE ? 1 : 20;
    }

    /** The finding that names it. */
    public Selector cause() {
      return label == null ? Selector.of(metric) : Selector.of(metric).where(label, "" + value);
    }

    /** A second after it has ended, from which nothing is planted for 15 seconds. */
    public long calm() {
      return start + 30;
    }
  }

  private static final long FIRST_SECOND = 1_709_251_200;
  private static final int LEAD_SECONDS = 960;
  private static final int SPACING_SECONDS = 45;

  /** The metrics of one sort: how many in 20, and their two labels with the number of values. */
  private enum Sort {
    REQUESTS(6, Kind.COUNTER, "page", 50, "status", 4),
    BYTES(2, Kind.COUNTER, "page", 20, "host", 3),
    LATENCY(4, Kind.GAUGE, "page", 40, "host", 3),
    LEVEL(5, Kind.GAUGE, "host", 8, "pool", 4),
    JOBS(3, Kind.SPAN, "queue", 7, "host", 2);

    final int inTwenty;
    final Kind kind;
    final String first;
    final int firstValues;
    final String second;
    final int secondValues;

    Sort(int inTwenty, Kind kind, String first, int firstValues, String second, int secondValues) {
      this.inTwenty = inTwenty;
      this.kind = kind;
      this.first = first;
      this.firstValues = firstValues;
      this.second = second;
      this.secondValues = secondValues;
    }

    String metric(int number) {
      return name().toLowerCase(Locale.ROOT) + number;
    }
  }

  private final long seed;
  private final int twenties;
  private final List<Incident> incidents = new ArrayList<>();
  private final List<List<String>> sideEffects = new ArrayList<>();

  /** So many incidents, among 20 metrics and 2,002 series for each of {@code twenties}. */
  public Incidents(long seed, int twenties, int count) {
    this.seed = seed;
    this.twenties = twenties;
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < count; i++) {
      Shape shape = Shape.values()[i % Shape.values().length];
      Incident incident =
          plant(shape, FIRST_SECOND + LEAD_SECONDS + (long) i * SPACING_SECONDS, random);
      incidents.add(incident);
      List<String> others =
          new ArrayList<>(List.of(any(Sort.REQUESTS, random), any(Sort.BYTES, random)));
      others.remove(incident.metric);
      sideEffects.add(others);
    }
  }

  public List<Incident> all() {
    return List.copyOf(incidents);
  }

  private Incident plant(Shape shape, long start, SplittableRandom random) {
    String requests = any(Sort.REQUESTS, random);
    String latency = any(Sort.LATENCY, random);
    return switch (shape) {
      case SPIKE -> new Incident(shape, requests, "page", random.nextInt(4), 20, start);
      case BURST ->
          new Incident(
              shape, requests, "page", random.nextInt(40, 50), random.nextDouble(2, 10), start);
      case OUTAGE -> new Incident(shape, requests, "page", random.nextInt(2), 0, start);
      case SURGE -> new Incident(shape, requests, null, 0, random.nextDouble(4, 10), start);
      case SLOW_HOST ->
          new Incident(shape, latency, "host", random.nextInt(3), random.nextDouble(5, 30), start);
      case SLOWING_PAGE -> new Incident(shape, latency, "page", random.nextInt(4), 30, start);
      case LEVEL_SHIFT ->
          new Incident(
              shape,
              any(Sort.LEVEL, random),
              "host",
              random.nextInt(8),
              random.nextBoolean() ? 4 : 0.1,
              start);
      case PILE_UP ->
          new Incident(shape, any(Sort.JOBS, random), "queue", random.nextInt(3), 10, start);
    };
  }

  private String any(Sort sort, SplittableRandom random) {
    return sort.metric(random.nextInt(sort.inTwenty * twenties));
  }

  /** Writes it all into an empty store. */
  public void load(Store store) {
    SplittableRandom random = new SplittableRandom(~seed);
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (Sort sort : Sort.values()) {
        for (int number = 0; number < sort.inTwenty * twenties; number++) {
          new Life(sort, number, batch, random.split()).play();
        }
      }
      load.commit();
    }
  }

  /** One metric's life. */
  private final class Life {
    private static final double[] STATUS_SHARES = {0.9, 0.07, 0.0295, 0.0005};

    private final Sort sort;
    private final int number;
    private final String metric;
    private final SplittableRandom random;
    private final BulkLoad.Series[][] series;
    private final double[][] shares;
    private final double[][] wander;
    private final double rate;
    private final double tail;

    Life(Sort sort, int number, BulkLoad.Batch batch, SplittableRandom random) {
      this.sort = sort;
      this.number = number;
      this.random = random;
      metric = sort.metric(number);
      rate = sort == Sort.JOBS ? random.nextDouble(3, 10) : random.nextDouble(15, 40);
      tail = random.nextDouble(0.4, 1);
      series = new BulkLoad.Series[sort.firstValues][sort.secondValues];
      shares = new double[sort.firstValues][sort.secondValues];
      wander = new double[sort.firstValues][sort.secondValues];
      for (int a = 0; a < sort.firstValues; a++) {
        for (int b = 0; b < sort.secondValues; b++) {
          series[a][b] =
              batch.series(metric, sort.kind, Map.of(sort.first, "" + a, sort.second, "" + b));
          // From a third of all traffic down to one event in a few minutes.
          double popularity = 0.34 * Math.pow(a + 1, -1.2) * Math.exp(-a / 15.0);
          shares[a][b] =
              popularity * (sort == Sort.REQUESTS ? STATUS_SHARES[b] : 1.0 / sort.secondValues);
        }
      }
    }

    void play() {
      long end = FIRST_SECOND + LEAD_SECONDS + (long) incidents.size() * SPACING_SECONDS;
      for (long second = FIRST_SECOND; second < end; second++) {
        int index = (int) Math.floorDiv(second - FIRST_SECOND - LEAD_SECONDS, SPACING_SECONDS);
        Incident incident = index < 0 ? null : incidents.get(index);
        boolean during = incident != null && second - incident.start < incident.seconds();
        double traffic = rate * (1 + 0.3 * Math.sin((double) second / 900 + number));
        traffic *= during && sideEffects.get(index).contains(metric) ? 2 : 1;
        for (int a = 0; a < sort.firstValues; a++) {
          for (int b = 0; b < sort.secondValues; b++) {
            boolean hit = incident != null && during && hits(incident, a, b);
            // Each series has data at least once.
            double events = traffic * shares[a][b];
            act(second, a, b, second == FIRST_SECOND ? -1 : events, hit ? incident : null);
          }
        }
        if (incident != null
            && second == incident.start
            && sort == Sort.REQUESTS
            && number == index % 6) {
          series[sort.firstValues - 1][sort.secondValues - 1].add(second * 1_000, 1);
        }
      }
    }

    private boolean hits(Incident incident, int a, int b) {
      return incident.metric.equals(metric)
          && (incident.label == null
              || incident.value == (incident.label.equals(sort.first) ? a : b));
    }

    /** One second of one series, which expects so many events; just one if that is negative. */
    private void act(long second, int a, int b, double events, @Nullable Incident incident) {
      BulkLoad.Series one = series[a][b];
      long millis = second * 1_000;
      double size = incident == null ? 1 : incident.size;
      switch (sort) {
        case REQUESTS -> {
          boolean burst = incident != null && incident.shape == Shape.BURST;
          boolean job = number % 3 == 0 && a == 7 && b == 0 && second % 60 == number % 60;
          int clump = number % 3 == 1 ? 1 + random.nextInt(3) : 1;
          double expected = burst ? size * STATUS_SHARES[b] : events * size + (job ? 100 : 0);
          long count = events < 0 ? 1 : (long) poisson(expected) * clump;
          if (count > 0) {
            one.add(millis, count);
          }
        }
        case BYTES -> {
          for (int n = poisson(events); n > 0; n--) {
            one.add(millis, Math.round(3_000 * Math.exp(tail * random.nextGaussian())));
          }
        }
        case LATENCY -> {
          if (incident != null && incident.shape == Shape.SLOWING_PAGE) {
            size = 1 + (size - 1) * (double) (second - incident.start + 1) / incident.seconds();
          }
          for (int n = poisson(events); n > 0; n--) {
            double ms = (10 + a % 7 * 10) * size * Math.exp(tail * random.nextGaussian());
            one.record(millis, Math.rint(ms) / 1_000);
          }
        }
        case LEVEL -> {
          if (second % (number % 2 == 0 ? 10 : 5) == 0) {
            one.record(millis, Math.rint(size * (b + 1) * level(second, a, b)));
          }
        }
        case JOBS -> {
          for (int n = poisson(events * size); n > 0; n--) {
            long lasts = (long) (1_000 + Math.min(6_000, 1_000 * random.nextExponential()));
            one.addSpan(millis, millis + lasts, 1);
          }
        }
      }
    }

    private double level(long second, int a, int b) {
      wander[a][b] = 0.995 * wander[a][b] + 0.02 * random.nextGaussian();
      return switch (number % 5) {
        case 0 -> 1_000 * (1 + 0.1 * random.nextGaussian());
        case 1 -> 1_000 * Math.exp(wander[a][b]);
        case 2 -> 600 + 800.0 * ((second + 17L * a) % 130) / 130;
        case 3 -> 40;
        default -> 5 + poisson(10);
      };
    }

    private int poisson(double mean) {
      if (mean < 0) {
        return 1;
      } else if (mean > 50) {
        return (int) Math.round(mean + Math.sqrt(mean) * random.nextGaussian());
      }
      int count = 0;
      for (double sum = random.nextExponential(); sum < mean; sum += random.nextExponential()) {
        count++;
      }
      return count;
    }
  }
}
