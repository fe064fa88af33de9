package dev.tallyring.formats.internal.question;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The questions as a server asks them. The command line's tests cover their other spelling. */
class InquiryTest {
  private static final Instant NOW = Instant.parse("2024-03-01T00:10:00Z");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          query | step=1h                         | selector is missing.
          query | selector=m&step=soon            | step: "soon"
          query | selector=m&step=1h&step=1d      | step is given twice.
          query | selector=m&stpe=1h              | query has no option "stpe".
          query | selector=m&from=today&last=1d   | from and last do not go together.
          peaks | selector=m&aligned=maybe        | aligned: "maybe"
          runs  | selector=m                      | The threshold is missing. Give above N or below N.
          """)
  void errorsNameParametersWithoutDashes(String type, String parameters, String start) {
    assertThatThrownBy(() -> InquiryType.named(type).orElseThrow().parse(options(parameters)))
        .isInstanceOf(OptionException.class)
        .hasMessageStartingWith(start)
        .hasMessageNotContaining("--");
  }

  @Test
  void answersInJsonByDefault() {
    try (Store store = Store.builder(folder).clock(() -> NOW).withoutThread().open()) {
      store.counter("m").add(3);
      store.sync();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (Snapshot snapshot = store.snapshot()) {
        InquiryType.QUERY
            .parse(options("selector=m&agg=sum&last=1m"))
            .answer(snapshot, Reply.to(new Output(bytes), note -> {}));
      }
      assertThat(bytes.toString(UTF_8))
          .isEqualTo(
              """
              [
              {"start":"2024-03-01T00:09:01Z","end":"2024-03-01T00:10:01Z","sum":3,"exact":true}
              ]
              """);
    }
  }

  @Test
  void givesTheCommandThatAsksTheSame() {
    assertThat(InquiryType.RUNS.commandLine("my store", options("above=-1&selector=m{a='b'}")))
        .isEqualTo("tallyring runs 'my store' 'm{a='\\''b'\\''}' --above=-1");
    assertThat(InquiryType.PEAKS.commandLine("s", options("selector=m&aligned=&by=a&by=b")))
        .isEqualTo("tallyring peaks s m --aligned --by a --by b");
    assertThat(InquiryType.PEAKS.commandLine("s", options("selector=m&aligned=false")))
        .isEqualTo("tallyring peaks s m");
  }

  private static Options options(String parameters) {
    Map<String, List<String>> texts = new HashMap<>();
    for (String parameter : parameters.split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      texts.computeIfAbsent(pair[0], name -> new ArrayList<>()).add(pair[1]);
    }
    return Options.ofParameters(texts, NOW);
  }
}
