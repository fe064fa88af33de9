package dev.tallyring.benchmarks.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * The requests of a made-up web service. They follow a daily wave, the popularity of its 2,000
 * pages falls with their rank, and latencies are log-normal. Once a day a rare page fails slowly
 * for 20 seconds. Longer traffic starts with the requests of a shorter one.
 *
 * @param hours how long it lasts, from {@link Game#START_SECOND}
 * @param meanPerSecond requests in an average second
 */
public record WebTraffic(int hours, int meanPerSecond) {
  public static final int PAGES = 2_000;

  /** Part of the name of each cached file. Raise it when the data changes. */
  private static final int VERSION = 1;

  private static final int DAY_SECONDS = 86_400;
  private static final int OUTAGE_SECONDS = 20;
  private static final int OUTAGE_SURGE = 4;

  /** One request. Its page is from 1, the most popular, to {@link #PAGES}. */
  public record Request(long epochMillis, int page, int status, String method, int tookMillis) {
    public String path() {
      return "/item/" + page;
    }
  }

  /** Takes requests in time order. */
  @FunctionalInterface
  public interface Listener {
    void on(Request request);
  }

  public Range range() {
    return new Range(Game.START_SECOND, Game.START_SECOND + hours * 3_600L);
  }

  /** The name of a cached file that is made from this traffic. */
  public String fileName(String suffix) {
    return "web-v" + VERSION + "-" + hours + "h-" + meanPerSecond + suffix;
  }

  /** Hands over all requests, the same ones each time. */
  public void play(Listener listener) {
    SplittableRandom random = new SplittableRandom(1);
    long endSecond = range().toSecond();
    for (long second = Game.START_SECOND; second < endSecond; second++) {
      SplittableRandom ofTheDay = new SplittableRandom(second / DAY_SECONDS);
      long sinceOutage = second % DAY_SECONDS - ofTheDay.nextInt(DAY_SECONDS - OUTAGE_SECONDS);
      int failingPage = PAGES - ofTheDay.nextInt(PAGES / 2);
      int usual = Game.drawDailyWave(second, meanPerSecond, random);
      boolean outage = sinceOutage >= 0 && sinceOutage < OUTAGE_SECONDS;
      int all = usual + (outage ? OUTAGE_SURGE * meanPerSecond : 0);
      for (int index = 0; index < all; index++) {
        long millis = second * 1_000 + index * 1_000L / all;
        listener.on(
            index < usual
                ? drawUsual(millis, random)
                : new Request(millis, failingPage, 503, "GET", drawLatency(3_000, random)));
      }
    }
  }

  private static Request drawUsual(long epochMillis, SplittableRandom random) {
    int page = (int) StrictMath.exp(random.nextDouble(StrictMath.log(PAGES + 1)));
    double luck = random.nextDouble();
    int status = luck < 0.005 ? 500 : luck < 0.04 ? 404 : luck < 0.12 ? 304 : 200;
    String method = random.nextDouble() < 0.1 ? "POST" : "GET";
    return new Request(epochMillis, page, status, method, drawLatency(15 + page % 50, random));
  }

  private static int drawLatency(int medianMillis, SplittableRandom random) {
    return (int) Math.round(medianMillis * StrictMath.exp(random.nextGaussian(0, 0.8)));
  }

  /** Writes an nginx log: the combined format, and then the request's time in seconds. */
  public void write(Path file) throws IOException {
    SecondText time = SecondText.ofAccessLog();
    StringBuilder line = new StringBuilder();
    try (Writer out = Files.newBufferedWriter(file, ISO_8859_1)) {
      play(
          request -> {
            int took = request.tookMillis();
            line.setLength(0);
            line.append("10.0.0.").append(took % 250).append(" - - [");
            line.append(time.of(request.epochMillis())).append("] \"").append(request.method());
            line.append(' ').append(request.path()).append(" HTTP/1.1\" ").append(request.status());
            line.append(' ').append(300 + request.page()).append(" \"-\" \"Client/2\" ");
            line.append(took / 1_000).append('.').append(took / 100 % 10).append(took / 10 % 10);
            try {
              out.append(line.append(took % 10).append('\n'));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
  }
}
