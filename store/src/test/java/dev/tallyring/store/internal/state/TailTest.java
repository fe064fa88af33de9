package dev.tallyring.store.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.Sorter;
import dev.tallyring.store.internal.table.Levels;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;
import java.util.List;
import org.junit.jupiter.api.Test;

class TailTest {
  private final Tail tail = new Tail();
  private final Sorter sorter = new Sorter(Shape.LEVELS, Tier.SECOND);

  @Test
  void thousandsOfSmallFramesAreAFewRuns() {
    for (int frame = 0; frame < 5_000; frame++) {
      add(frame / 10, 1);
      assertThat(tail.runs()).hasSizeLessThan(8);
    }
    assertThat(tail.frames()).isEqualTo(5_000);
    assertThat(total()).isEqualTo(5_000);
  }

  @Test
  void spansWithoutAnEndStayAFewRows() {
    long end = Snapshot.END_OF_TIME_SECOND;
    for (int frame = 0; frame < 8; frame++) {
      add(frame, end - frame);
    }
    assertThat(tail.blocks()).isEqualTo(1);
    assertThat(total()).isEqualTo(8 * end - 28);
  }

  private void add(long second, long seconds) {
    Table rows = new Table(Shape.LEVELS);
    Levels.append(rows, Table.key(1, 2), second, seconds, 1);
    Footprint footprint = new Footprint();
    tail.add(List.of(sorter.sort(rows, footprint)), footprint);
    tail.mergeSmallRuns(Shape.LEVELS);
  }

  private long total() {
    Footprint decoded = new Footprint();
    tail.runs().forEach(decoded::add);
    return decoded.extents().get(1).total();
  }
}
