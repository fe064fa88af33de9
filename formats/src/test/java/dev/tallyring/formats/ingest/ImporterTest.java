package dev.tallyring.formats.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Query;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImporterTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("jobs.csv"), text);
  }

  @Test
  void importsIntoAStoreThatIsRecording() throws IOException {
    Path file = file("time,n\n1709251200,2\n1709251201,3\n");
    try (Store store = Store.open(folder.resolve("store"))) {
      store.counter("live").increment();
      ImportReport report = Importer.of(file).value("n").kind(Kind.COUNTER).into(store);
      store.counter("live").increment();
      store.flush();

      assertThat(report.seriesByMetric()).isEqualTo(Map.of("jobs", 1));
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(
                Query.of("jobs")
                    .aggregate(Aggregate.SUM)
                    .list(snapshot)
                    .get(0)
                    .getLong(Aggregate.SUM))
            .isEqualTo(5);
        assertThat(
                Query.of("live")
                    .aggregate(Aggregate.SUM)
                    .list(snapshot)
                    .get(0)
                    .getLong(Aggregate.SUM))
            .isEqualTo(2);
      }
    }
  }

  @Test
  void anExecutorThatRunsNothingCostsOnlyTime() throws IOException {
    Path file = file("1709251200\n".repeat(60_000));
    Recorder store = new Recorder();

    Importer.of(file).executor(task -> {}).into(store.asStore());
    assertThat(store.writes()).hasSize(60_000);
  }

  @Test
  void anErrorSpeaksJavaAndNamesTheOptionThatHelps() throws IOException {
    Importer importer = Importer.of(file("time\n01/02/2024\n"));

    assertThatThrownBy(() -> importer.into(new Recorder().asStore()))
        .hasMessageContaining("timeFormat(dmy or mdy)")
        .isInstanceOfSatisfying(
            BadDataException.class,
            e -> assertThat(e.explanation().options()).containsExactly(ImportOption.TIME_FORMAT));
  }

  @Test
  void previewsTheFieldsEvenIfTheImportWouldFail() throws IOException {
    Path file =
        file("a,b,k\n2024-03-01,2024-03-02,x\n2024-03-03,2024-03-04,x\n2024-03-05,2024-03-06,\n");
    Preview preview = Importer.of(file).preview().get(0);

    assertThat(preview.records()).isEqualTo(3);
    assertThat(preview.notes().get(0).options()).contains(ImportOption.TIME);
    assertThat(preview.fields())
        .map(field -> field.name() + field.filled() + field.distinct() + field.examples().get(0))
        .containsExactly("a332024-03-01", "b332024-03-02", "k21x");
  }
}
