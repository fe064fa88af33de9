package dev.tallyring.formats.chart;

import static dev.tallyring.query.Aggregate.percentile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tallyring.query.Aggregate;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChartTest {
  private static final long START = 1_709_251_200;

  private Store store;

  @BeforeEach
  void fill(@TempDir Path folder) {
    store =
        Store.builder(folder)
            .clock(() -> Instant.ofEpochSecond(START + 86_400))
            .withoutThread()
            .open();
    for (long second = START; second < START + 9_000; second++) {
      store
          .counter("game", "action", "move")
          .addAt(second * 1_000, second == START + 2_000 ? 500 : 9);
      store
          .counter("game", "action", "kill")
          .addAt(second * 1_000, second == START + 7_000 ? 900 : 1);
      for (int sample = 1; sample <= 100 && second < START + 300; sample++) {
        store.gauge("took").recordAt(second * 1_000, sample * sample);
      }
    }
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aStacksSpikesHaveTheColourOfTheirGroup() {
    String svg = Chart.of("game").by("action").stacked().svg(store);
    String kill = find("fill=\"(#\\w+)\"/><text[^>]*>kill", svg).get(0).group(1);
    String move = find("fill=\"(#\\w+)\"/><text[^>]*>move", svg).get(0).group(1);

    assertThat(find("<circle[^>]* fill=\"(#\\w+)\"><title>(\\d+)", svg))
        .map(dot -> dot.group(1) + " " + dot.group(2))
        .containsExactly(kill + " 909", move + " 501");
    // Each group has one spike: move's in the left half, and kill's in the right.
    for (MatchResult spike : find("class=\"spike\"[^>]* fill=\"(#\\w+)\"[^>]* d=\"([^\"]*)", svg)) {
      double x = Double.parseDouble(find("M([\\d.]+)", spike.group(2)).get(0).group(1));
      assertThat(find("M", spike.group(2))).hasSize(1);
      assertThat(x > 500 ? kill : move).isEqualTo(spike.group(1));
    }
    assertThat(find("class=\"spike\"", svg)).hasSize(2);
  }

  @Test
  void percentilesAreLinesOfTheirOwn() {
    Chart chart = Chart.of("took").lines(percentile(50), percentile(99));
    String page = chart.html(store);

    assertThat(page)
        .contains("<th>p50</th><th>p99</th>", "class=\"p50\"", "class=\"p99\"")
        .doesNotContain("class=\"mean\"");
    MatchResult cells = find("\"cells\":\\[\\[\"([\\d,.]+)\",\"([\\d,.]+)\"", page).get(0);
    assertThat(Double.parseDouble(cells.group(1).replace(",", "")))
        .isCloseTo(2_500, withinPercentage(1.1));
    assertThat(Double.parseDouble(cells.group(2).replace(",", "")))
        .isCloseTo(9_801, withinPercentage(1.1));
    assertThat(chart.text(store)).contains("─ p50  • p99", "•".repeat(60));
  }

  @Test
  void aMarkShowsSixDigitsAndThePageAll() {
    store.gauge("load").recordAt(START * 1_000, Math.PI);

    assertThat(Chart.of("load").text(store)).contains("1  3.14159 at");
    assertThat(Chart.of("load").html(store)).contains("<b>" + Math.PI + "</b>");
  }

  @Test
  void whatCannotBeDrawnIsRefusedInWords() {
    assertThatExceptionOfType(EmptyChartException.class)
        .isThrownBy(() -> Chart.of("took").last(Duration.ofHours(1)).svg(store))
        .withMessageContaining("has data from 2024-03-01");
    assertThatIllegalArgumentException().isThrownBy(() -> Chart.of("game").lines(Aggregate.SUM));
    assertThatIllegalArgumentException().isThrownBy(() -> Chart.of("game").stacked().svg(store));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Chart.of("game").width(80).svg(store))
        .withMessageContaining("400");
  }

  private static List<MatchResult> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().toList();
  }
}
