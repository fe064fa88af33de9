package dev.tallyring.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.benchmarks.data.Incidents;
import dev.tallyring.benchmarks.section.Explaining;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IncidentsTest {
  private final Incidents incidents = new Incidents(1, 1, Incidents.Shape.values().length);

  @Test
  void explainFindsAnIncidentOfEachShapeAndOnlyWhereItWasPlanted(@TempDir Path directory) {
    try (Store store = Store.builder(directory).withoutThread().open()) {
      incidents.load(store);

      Explaining.Outcome outcome = Explaining.ask(store, incidents.all());

      assertThat(outcome.missed()).isEmpty();
      assertThat(outcome.falseAlarms()).isEmpty();
      assertThat(Explaining.ask(store, new Incidents(2, 1, 8).all()).missed())
          .hasSizeGreaterThan(5);
    }
  }
}
