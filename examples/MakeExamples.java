import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Makes up the data in this folder, the same each time.
 *
 * <p>{@code java examples/MakeExamples.java examples} writes the files. With {@code --year} instead
 * of a folder, it prints the year of requests that docs/peaks.svg shows.
 */
public final class MakeExamples {
  private static final long MARCH_2024 = Instant.parse("2024-03-01T00:00:00Z").getEpochSecond();
  private static final int HOUR = 3_600;
  private static final int DAY = 24 * HOUR;

  private final Random random = new Random(1);

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      System.err.println("Give a folder for the files, or --year.");
      System.exit(2);
    } else if (args[0].equals("--year")) {
      try (PrintWriter out = new PrintWriter(System.out, false, UTF_8)) {
        new MakeExamples().year(out);
      }
    } else {
      write(Path.of(args[0], "game.log"), MakeExamples::game);
      write(Path.of(args[0], "trips.csv"), MakeExamples::trips);
      write(Path.of(args[0], "ticks.csv"), MakeExamples::ticks);
      write(Path.of(args[0], "queue.jsonl"), MakeExamples::queue);
      write(Path.of(args[0], "requests.csv"), MakeExamples::requests);
      write(Path.of(args[0], "web.csv"), MakeExamples::web);
      write(Path.of(args[0], "heap.csv"), MakeExamples::heap);
    }
  }

  /** Twenty minutes of a match, with one huge second, a long fight and a pause. */
  private void game(PrintWriter out) {
    String[] calm = {"move", "move", "move", "move", "jump", "fire", "fire", "kill"};
    String[] fight = {"fire", "fire", "fire", "kill", "kill", "move"};
    for (int second = 0; second < 1_200; second++) {
      int events = second >= 900 && second < 975 ? 0 : 1 + random.nextInt(3);
      int extra = Map.of(187, 19, 412, 58, 1_094, 27).getOrDefault(second, 0);
      extra += second >= 640 && second < 680 ? 7 + random.nextInt(6) : 0;
      for (int milli : random.ints(events + extra, 0, 1_000).sorted().toArray()) {
        out.print("player " + (1 + random.nextInt(40)));
        out.print(", action=" + pick(extra > 0 ? fight : calm));
        out.print(", timestamp=" + ((MARCH_2024 + 20 * HOUR + second) * 1_000 + milli) + "\n");
      }
    }
  }

  /** A morning of bicycle hires. */
  private void trips(PrintWriter out) {
    out.print("start,end,station\n");
    for (int trip = 0; trip < 120; trip++) {
      long start = MARCH_2024 + 8 * HOUR + (long) (random.nextGaussian() * HOUR);
      long end = start + 240 + random.nextInt(1_500);
      out.print(iso(start) + "," + iso(end) + "," + pick("harbour", "market", "park") + "\n");
    }
  }

  /** Half an hour of trades, some reported late, with none from 09:15 to 09:20. */
  private void ticks(PrintWriter out) {
    out.print("time,price\n");
    int cents = 10_000;
    for (int second = 10; second < 1_800; second += 1 + random.nextInt(12)) {
      cents += random.nextInt(21) - 10;
      int traded = second - random.nextInt(10);
      if (traded / 300 != 3) {
        String time = iso(MARCH_2024 + 9 * HOUR + traded);
        out.printf(Locale.ROOT, "%s,%d.%02d\n", time, cents / 100, cents % 100);
      }
    }
  }

  /** The depth of a queue every half minute for two hours, with one backlog. */
  private void queue(PrintWriter out) {
    for (int sample = 0; sample < 240; sample++) {
      long depth = random.nextInt(20) + Math.round(400 * bell(sample, 150, 12));
      out.print("{\"time\":\"" + iso(MARCH_2024 + 12 * HOUR + 30 * sample) + "\"");
      out.print(",\"depth\":" + depth + "}\n");
    }
  }

  /** Page views in March, mostly in the office hours of Brussels. */
  private void requests(PrintWriter out) {
    out.print("time,company,user,page,seconds\n");
    for (long second = MARCH_2024; second < MARCH_2024 + 31 * DAY - 2 * HOUR; second += 60) {
      ZonedDateTime local = Instant.ofEpochSecond(second).atZone(ZoneId.of("Europe/Brussels"));
      boolean workday = local.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0;
      if (random.nextDouble() < 0.004 + (workday ? 0.04 * bell(local.getHour(), 13, 3) : 0)) {
        String page = pick("/", "/", "/search", "/report");
        out.print(iso(second + random.nextInt(60)));
        out.print("," + pick("north,u1", "north,u1", "north,u2", "south,u3") + "," + page);
        out.print("," + (2 + random.nextInt(page.equals("/report") ? 300 : 40)) + "\n");
      }
    }
  }

  /** Twenty minutes of requests, with half a minute in which paying is slow and fails. */
  private void web(PrintWriter out) {
    out.print("time,page,status,ms\n");
    for (int second = 0; second < 1_200; second++) {
      long time = MARCH_2024 + 10 * HOUR + second;
      for (int n = 1 + random.nextInt(3); n > 0; n--) {
        String page = pick("/", "/", "/", "/item", "/item", "/search", "/cart", "/pay");
        String status = random.nextInt(30) == 0 ? pick("404", "404", "500") : "200";
        out.print(time + "," + page + "," + status + "," + latency(40) + "\n");
      }
      for (int n = second >= 1_000 && second < 1_030 ? 5 + random.nextInt(5) : 0; n > 0; n--) {
        out.print(time + ",/pay,503," + latency(2_000) + "\n");
      }
    }
  }

  private long latency(int medianMillis) {
    return Math.round(medianMillis * StrictMath.exp(0.6 * random.nextGaussian()));
  }

  /** The megabytes in two pools of a heap, every ten seconds for five minutes. */
  private void heap(PrintWriter out) {
    out.print("time,pool,mb\n");
    for (int poll = 0; poll < 30; poll++) {
      String time = iso(MARCH_2024 + 10 * HOUR + 10 * poll);
      out.print(time + ",eden," + (2 + poll % 8 * 3) + "\n");
      out.print(time + ",old," + (15 + poll / 8 * 3) + "\n");
    }
  }

  /** Every second of 2024: a growing service with quiet weekends, and a few spikes. */
  private void year(PrintWriter out) {
    long start = Instant.parse("2024-01-01T00:00:00Z").getEpochSecond();
    Map<Integer, Integer> spikes =
        Map.of(4_183_507, 620, 10_351_942, 1_480, 16_310_118, 870, 22_430_671, 1_130);
    out.print("time,requests\n");
    for (int second = 0; second < 366 * DAY; second++) {
      double day = second / (double) DAY;
      double season = 70 + day / 3 - 45 * bell(day, 215, 18) + 130 * bell(day, 333, 6);
      double usual = season * (day % 7 < 5 ? 1 : 0.7) * (1 - 0.45 * Math.cos(2 * Math.PI * day));
      long count = Math.max(0, Math.round(usual + random.nextGaussian() * Math.sqrt(usual)));
      out.print((start + second) + "," + (count + spikes.getOrDefault(second, 0)) + "\n");
    }
  }

  private interface Content {
    void write(MakeExamples maker, PrintWriter out);
  }

  private static void write(Path file, Content content) throws IOException {
    try (PrintWriter out = new PrintWriter(file.toFile(), UTF_8)) {
      content.write(new MakeExamples(), out);
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static double bell(double x, double middle, double width) {
    return Math.exp(-Math.pow((x - middle) / width, 2) / 2);
  }

  private static String iso(long second) {
    return Instant.ofEpochSecond(second).toString();
  }
}
