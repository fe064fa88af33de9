package dev.tallyring.formats.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
  private static final long START = 1_709_251_200;

  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void open() {
    store =
        Store.builder(folder.resolve("s"))
            .clock(() -> Instant.ofEpochSecond(START + 86_400))
            .withoutThread()
            .open();
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aHostExportsWhatItHasJustRecorded() throws IOException {
    store.counter("hits").addAt(START * 1_000, 1);
    store.counter("hits").add(3);
    Export.as(ExportFormat.INFLUX).last(Duration.ofSeconds(1)).write(store, folder.resolve("a.lp"));

    assertThat(folder.resolve("a.lp"))
        .hasContent("hits total=1i 1709337600000000000\nhits total=4i 1709337601000000000");
  }

  @ParameterizedTest
  @CsvSource({"took.seconds,4,3600,0", "took,1,60,5000", "took,32,86400,0"})
  void eachBucketCountsTheSamplesUpToItsBoundBeforeItsTime(
      String name, int buckets, int step, int from) throws IOException {
    Random random = new Random(step);
    TreeMap<Long, Double> samples = new TreeMap<>();
    for (long second = 17; second < 9_000; second += 1 + random.nextInt(20)) {
      double value =
          second % 7 == 0
              ? Math.scalb(1.0, random.nextInt(9))
              : Math.exp(5 * random.nextGaussian());
      samples.put(START + second, value);
      store.gauge(name).recordAt((START + second) * 1_000, value);
    }
    Histograms histograms =
        Histograms.of("to*").withBucketsPerDoubling(buckets).withStep(Duration.ofSeconds(step));
    String text =
        text(
            Export.as(ExportFormat.OPENMETRICS)
                .from(Instant.ofEpochSecond(START + from))
                .histograms(histograms));

    Matcher line = Pattern.compile("_histogram_bucket\\{le=\"(.*)\"} (\\d+) (\\d+)").matcher(text);
    List<Long> times = new ArrayList<>();
    while (line.find()) {
      double bound = Double.parseDouble(line.group(1).replace("Inf", "Infinity"));
      long second = Long.parseLong(line.group(3));
      assertThat(Long.parseLong(line.group(2)))
          .as(line.group())
          .isEqualTo(samples.headMap(second).values().stream().filter(it -> it <= bound).count());
      times.add(second);
    }
    assertThat(times)
        .isSorted()
        .startsWith(START + Math.max(17, from))
        .endsWith(samples.lastKey() + 1);
    assertThat(text).contains("_histogram histogram\n", "_histogram_count " + samples.size() + " ");
  }

  @Test
  void aHistogramAddsToTheOtherSeriesAndHasNoSumThatCouldFall() throws IOException {
    store.gauge("heat").recordAt(START * 1_000, -3);
    store.gauge("heat").recordAt(START * 1_000, 2);
    store.gauge("heat", "le", "own").recordAt(START * 1_000, 2);
    String with = text(Export.as(ExportFormat.OPENMETRICS));
    String without = text(Export.as(ExportFormat.OPENMETRICS).histograms(Histograms.none()));

    assertThat(with.lines().filter(line -> !line.contains("histogram")))
        .containsExactlyElementsOf(without.lines().toList());
    assertThat(with)
        .contains("heat_histogram_bucket{le=\"0\"} 1 ")
        .doesNotContain("_sum", "_count", "bucket{le=\"own");
  }

  /** More series than are sorted at once, and more rows than are held at once. */
  @Test
  void thousandsOfSeriesEachComeWholeAndOnce() throws IOException {
    Random random = new Random(1);
    Map<String, Long> expected = new TreeMap<>();
    try (BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      for (int player = 0; player < 21_000; player++) {
        BulkLoad.Series series = batch.series("game", Kind.COUNTER, Map.of("player", "p" + player));
        for (int event = player % 1_000 == 0 ? 12_000 : 1; event > 0; event--) {
          series.add((START + random.nextInt(86_400)) * 1_000, 2);
          expected.merge("p" + player, 2L, Long::sum);
        }
      }
      load.commit();
    }
    Map<String, Long> exported = new TreeMap<>();
    String[] previous = {"", "", ""};
    for (String line : text(Export.as(ExportFormat.CSV)).lines().skip(1).toList()) {
      String[] row = line.split(",", 6);
      boolean inOrder =
          row[1].equals(previous[1])
              ? row[2].compareTo(previous[2]) > 0
              : !exported.containsKey(row[1]);
      assertThat(inOrder).isTrue();
      exported.merge(row[1], Long.parseLong(row[4]), Long::sum);
      previous = row;
    }
    assertThat(exported).isEqualTo(expected);
  }

  @Test
  void failuresSpeakJava() {
    store.counter("hits").add(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> text(Export.as(ExportFormat.JSONL).tier(Tier.HOUR)))
        .withMessageNotContaining("--");
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space");
          }
        };
    assertThatIOException()
        .isThrownBy(() -> Export.as(ExportFormat.CSV).write(store, full))
        .withMessage("No space");
  }

  private String text(Export export) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    export.write(store, out);
    return out.toString(UTF_8);
  }
}
