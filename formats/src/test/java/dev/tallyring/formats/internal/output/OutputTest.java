package dev.tallyring.formats.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.query.Exactness;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OutputTest {
  private static final List<Column> COLUMNS =
      List.of(Column.text("city"), Column.computed("mean"), Column.EXACT);

  @Test
  void theTableAlignsWideCharactersAndMarksInexactRows() {
    assertThat(
            write(
                Format.TABLE,
                List.of("東京", 1234.56789, Exactness.EXACT),
                List.of("", 5L, Exactness.OVERFLOW),
                Arrays.asList("a\033b", null, Exactness.EXACT)))
        .isEqualTo(
            """
            city        mean
            東京    1,234.57
            (none)         5  ~ overflow
            a\\x1bb         -
            ~ overflow: not exact, because the sum is too large for a double.
            """);
  }

  @Test
  void csvKeepsTextFromRunningAsAFormula() {
    assertThat(
            write(
                Format.CSV,
                List.of("=1+1", -2.0, true),
                List.of(" @x", 1e21, true),
                List.of("a;=b", 1e-7, true),
                List.of("-5", Double.POSITIVE_INFINITY, false),
                List.of("\"\r\033", 0L, true)))
        .isEqualTo(
            """
            city,mean,exact
            '=1+1,-2,true
            ' @x,1000000000000000000000,true
            "a;=b",0.0000001,true
            -5,,false
            \"""\\x0d\\x1b",0,true
            """);
  }

  @Test
  void jsonIsAnArrayEvenIfEmpty() {
    assertThat(write(Format.JSON)).isEqualTo("[]\n");
    assertThat(
            write(
                Format.JSON,
                Arrays.asList("\"<\n", null, Exactness.DATA_MISSING),
                List.of("b", 0.5, Exactness.EXACT)))
        .isEqualTo(
            """
            [
            {"city":"\\"\\u003c\\u000a","mean":null,"exact":false,"reason":"missing"},
            {"city":"b","mean":0.5,"exact":true}
            ]
            """);
  }

  @Test
  void everyDoubleReadsBackTheSame() {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      double value = Double.longBitsToDouble(random.nextLong());
      if (Double.isFinite(value)) {
        assertThat(Numbers.plain(value)).doesNotContain("E");
        assertThat(Double.parseDouble(Numbers.plain(value))).isEqualTo(value);
        assertThat(Double.parseDouble(Numbers.compact(value))).isEqualTo(value);
      }
    }
  }

  @Test
  void timesAreSpelledAsTheJdkSpellsThem() {
    DateTimeFormatter iso = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXXXX");
    Random random = new Random(2);
    for (String id : ZoneId.getAvailableZoneIds()) {
      Instant time = Instant.ofEpochSecond(random.nextLong(4_000_000_000L));
      ZoneId zone = ZoneId.of(id);
      assertThat(Times.iso(time, zone)).isEqualTo(iso.format(time.atZone(zone)));
    }
  }

  @Test
  void spellsAmountsForPeople() {
    assertThat(Numbers.grouped(Long.MIN_VALUE)).isEqualTo("-9,223,372,036,854,775,808");
    assertThat(Numbers.grouped(-123.4567)).isEqualTo("-123.4567");
    assertThat(Numbers.rounded(12_345_678.9, 3)).isEqualTo("12,345,679");
    assertThat(Numbers.bytes(999_600)).isEqualTo("1 MB");
    assertThat(Times.length(1)).isEqualTo("1 second");
    assertThat(Times.length(2 * 86_400 + 3_601)).isEqualTo("2 days 1 hour");
  }

  private static String write(Format format, List<?>... cells) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Output out = new Output(bytes);
    RowWriter rows = format.open(out, COLUMNS, ZoneOffset.UTC);
    Arrays.stream(cells).forEach(rows::add);
    rows.finish();
    out.flush();
    return bytes.toString(UTF_8);
  }
}
