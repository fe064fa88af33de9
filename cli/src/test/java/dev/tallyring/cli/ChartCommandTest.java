package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.BulkLoad;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ChartCommandTest {
  private static final String MARKUP = "</script><b>&\"{{data}}\033";

  @TempDir static Path folder;
  private Cli cli;

  @BeforeAll
  static void fill() {
    try (Store store = Store.builder(folder.resolve("s")).withoutThread().open();
        BulkLoad load = store.bulkLoad()) {
      BulkLoad.Batch batch = load.newBatch();
      BulkLoad.Series year = batch.series("year", Kind.COUNTER, Map.of());
      for (long hour = 0; hour < 365 * 24; hour += 6) {
        year.add((MARCH + hour * 3_600) * 1_000, 2);
      }
      year.add((MARCH + 40 * 86_400 + 45_296) * 1_000, 9_876);
      BulkLoad.Series gappy = batch.series("gappy", Kind.GAUGE, Map.of());
      for (long minute = 0; minute < 180; minute += minute == 59 ? 61 : 1) {
        gappy.record((MARCH + minute * 60) * 1_000, -5.0 - (double) (minute % 7));
      }
      BulkLoad.Series hills = batch.series("hills", Kind.COUNTER, Map.of());
      for (long second = 0; second < 3_600; second++) {
        long hill = Math.max(0, 500 - Math.abs(second - 1_000));
        hills.add((MARCH + 365 * 86_400 + second) * 1_000, 1 + hill + (second == 3_000 ? 200 : 0));
      }
      batch.series("flat", Kind.GAUGE, Map.of()).record(MARCH * 1_000, 1e300);
      for (int i = 0; i < 12; i++) {
        String value = i == 11 ? MARKUP : "東京".repeat(i);
        batch.series("many", Kind.COUNTER, Map.of("k", value)).add((MARCH + i) * 1_000, 1L + i);
      }
      load.commit();
    }
  }

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @Test
  void oneSecondStandsOutInAYearOfCharacters() {
    List<String> lines = cli.ok("chart ~/s year --top 1 --zone Asia/Tokyo").lines().toList();
    List<String> plot = lines.stream().filter(line -> line.matches(".*[│┤].*")).toList();
    assertThat(plot.subList(0, plot.size() - 1))
        .hasSizeGreaterThan(9)
        .allMatch(line -> line.matches(".*[│┤] {7,9}░"));
    assertThat(lines).endsWith("1  9,876 at 2024-04-10 21:34:56");
  }

  @Test
  void saysWhenOnlySomeHoursCount() throws Exception {
    assertThat(svg("year --hours 19:00-07:00").getTextContent())
        .contains("year, 19:00-07:00 only")
        .doesNotContain("9,876");
  }

  @Test
  void oneSecondStandsOutInAYearOfPixels() throws Exception {
    Element svg = svg("year --top 1");
    assertThat(svg.getTextContent()).contains("9,876", "2024-04-10 12:34:56");
    Element dot = (Element) svg.getElementsByTagName("circle").item(0);
    double top =
        Pattern.compile(",([\\d.]+)")
            .matcher(paths(svg, "band").get(0))
            .results()
            .mapToDouble(y -> Double.parseDouble(y.group(1)))
            .min()
            .orElseThrow();
    assertThat(top).isEqualTo(Double.parseDouble(dot.getAttribute("cy"))).isLessThan(120);
  }

  @Test
  void aWideHillTakesOneMarkAndLeavesTheNextToALowerSpike() throws Exception {
    assertThat(cli.ok("chart ~/s hills").lines())
        .endsWith("", "1  501 at 2025-03-01 00:16:40", "2  201 at 2025-03-01 00:50:00");
    assertThat(svg("hills").getElementsByTagName("circle").getLength()).isEqualTo(2);
  }

  @Test
  void aPeakWithoutRoomForItsLabelIsInAFootnote() throws Exception {
    Element svg = svg("many --by k --top 8 --width 400");
    StringBuilder shown = new StringBuilder();
    NodeList texts = svg.getElementsByTagName("text");
    for (int i = 0; i < texts.getLength(); i++) {
      shown.append(texts.item(i).getTextContent()).append('\n');
    }
    NodeList dots = svg.getElementsByTagName("circle");
    assertThat(dots.getLength()).isGreaterThan(3);
    for (int i = 0; i < dots.getLength(); i++) {
      String peak = dots.item(i).getTextContent();
      assertThat(shown).containsAnyOf(peak.replace(" at ", "\n"), "#" + (i + 1) + ": " + peak);
    }
    assertThat(shown).contains("#");
  }

  @Test
  void aChartFinerThanWhatIsKeptSaysSo() {
    assertThat(cli.ok("chart ~/s year --to 2024-03-01T03:00")).contains("kept only by the hour");
    assertThat(cli.ok("chart ~/s year")).doesNotContain("kept only");
  }

  @Test
  void aGaugesLineBreaksOnlyWhereSamplesAreMissing() throws Exception {
    assertThat(paths(svg("gappy"), "mean").get(0).chars().filter(c -> c == 'M')).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"year", "gappy", "flat", "many --by k", "many --by k --stack"})
  void fitsAnyTerminalAndHasColourOnlyIfWanted(String what) {
    for (int columns : List.of(20, 47, 200)) {
      cli.terminal = new Cli.Screen(false, false, columns);
      String plain = cli.ok("chart ~/s " + what);
      assertThat(plain).doesNotContain("\033");
      assertThat(plain.lines().mapToInt(Text::width).max()).hasValue(columns);
      cli.terminal = new Cli.Screen(true, true, columns);
      String colored = cli.ok("chart ~/s " + what);
      assertThat(colored).isNotEqualTo(plain);
      assertThat(colored.replaceAll("\033\\[[\\d;]+m", "")).isEqualToIgnoringWhitespace(plain);
    }
  }

  @Test
  void tooManyGroupsAreGatheredOrOwnedUpTo() throws Exception {
    Element lines = svg("many --by k");
    assertThat(paths(lines, "mean")).hasSize(8);
    assertThat(lines.getTextContent()).contains("8 highest of 12");
    Element stack = svg("many --by k --stack");
    assertThat(paths(stack, "layer")).hasSize(8);
    assertThat(stack.getTextContent()).contains("5 others");
  }

  @Test
  void thePageLoadsNothingAndItsTextStaysText() {
    cli.ok("chart ~/s many --by k -o ~/page.html --title '" + MARKUP + "'");
    String page = cli.read("page.html");
    assertThat(page)
        .contains("Top peaks", "<title>&lt;/script&gt;&lt;b&gt;&amp;&quot;{{data}}\\x1b</title>")
        .doesNotContain("</script><b>", "\033", "src=", "href=", "url(");
    assertThat(page.split("</script>", -1)).hasSize(3);
  }

  @Test
  void aRangeWithoutSamplesSaysWhereTheyAre() {
    assertThat(cli.fails(1, "chart ~/s gappy --last 1h")).contains("has data from 2024-03-01");
  }

  private Element svg(String what) throws Exception {
    cli.ok("chart ~/s " + what + " -o ~/chart.svg");
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(cli.path("chart.svg").toFile())
        .getDocumentElement();
  }

  private static List<String> paths(Element svg, String style) {
    List<String> shapes = new ArrayList<>();
    NodeList paths = svg.getElementsByTagName("path");
    for (int i = 0; i < paths.getLength(); i++) {
      Element path = (Element) paths.item(i);
      if (path.getAttribute("class").equals(style)) {
        shapes.add(path.getAttribute("d"));
      }
    }
    return shapes;
  }
}
