package dev.tallyring.formats.internal.question;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeOptionsTest {
  private static final ZoneId BRUSSELS = ZoneId.of("Europe/Brussels");
  private static final Instant NOW = Instant.parse("2024-03-31T10:00:00Z");

  @ParameterizedTest
  @CsvSource({
    "2024-03, 2024-02-29T23:00:00Z",
    "2024-07-01, 2024-06-30T22:00:00Z",
    "2024-03-01 8:30, 2024-03-01T07:30:00Z",
    "2024-03-01T24:00, 2024-03-01T23:00:00Z",
    "2024-03-01T08:30:15.25Z, 2024-03-01T08:30:15.250Z",
    "2024-03-01T08:30+05:45, 2024-03-01T02:45:00Z",
    "1709251200, 2024-03-01T00:00:00Z",
    "@2024, 1970-01-01T00:33:44Z",
    "now, 2024-03-31T10:00:00Z",
    "now-2h, 2024-03-31T08:00:00Z",
    "today, 2024-03-30T23:00:00Z",
    "yesterday, 2024-03-29T23:00:00Z"
  })
  void readsTimes(String text, Instant expected) {
    assertThat(TimeOptions.instant(text, BRUSSELS, NOW)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "2024", "20240301", "01/03/2024", "2024-03-01T24:30", "now-", "8:30"})
  void refusesWhatIsNoTimeOrMayBeTwo(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> TimeOptions.instant(text, BRUSSELS, NOW));
  }

  @Test
  void readsHours() {
    assertThat(TimeOptions.hours("19:30-24:00"))
        .containsExactly(LocalTime.of(19, 30), LocalTime.MIDNIGHT);
    assertThat(TimeOptions.hours("9-17")).containsExactly(LocalTime.of(9, 0), LocalTime.of(17, 0));
  }
}
