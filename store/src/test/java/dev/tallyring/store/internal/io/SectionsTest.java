package dev.tallyring.store.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tallyring.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SectionsTest {
  private final List<Long> read = new ArrayList<>();

  @Test
  void anUnknownEvenTagIsSkipped() {
    read(2, 1);
    assertThat(read).containsExactly(101L);
  }

  @Test
  void anUnknownOddTagAsksForANewerTallyring() {
    assertThatThrownBy(() -> read(1, 3))
        .isExactlyInstanceOf(StoreException.class)
        .hasMessageContainingAll("tag 3", "newer Tallyring");
  }

  private void read(int... tags) {
    ByteWriter out = new ByteWriter();
    for (int tag : tags) {
      Sections.write(out, tag, body -> body.putVarint(100 + tag));
    }
    ByteReader in =
        new ByteReader().load(ByteSource.of("file", out.toArray(), out.size()), 0, out.size());
    Sections.read(in, Map.of(1, body -> read.add(body.getVarint())));
  }
}
