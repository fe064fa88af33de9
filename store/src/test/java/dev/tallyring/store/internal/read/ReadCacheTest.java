package dev.tallyring.store.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Kind;
import dev.tallyring.store.internal.run.SeriesColumn;
import dev.tallyring.store.internal.run.SeriesGroups;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.roaringbitmap.RoaringBitmap;

class ReadCacheTest {
  private final ReadCache cache = new ReadCache();
  private final RoaringBitmap outer = RoaringBitmap.bitmapOf(2, 4, 7);
  private final RoaringBitmap inner = RoaringBitmap.bitmapOf(3, 6);

  @Test
  void theSameColumnsShareTheirGroups() {
    assertThat(groups("k", outer, inner)).isSameAs(groups("k", outer, inner));
  }

  @Test
  void otherColumnsGetTheirOwn() {
    assertThat(groups("k", outer, inner).groupOf(4)).isEqualTo(0);
    assertThat(groups("k", inner, outer).groupOf(4)).isEqualTo(1);
    assertThat(groups("j", inner, outer).column(0).label()).isEqualTo("j");
    RoaringBitmap sameEnds = RoaringBitmap.bitmapOf(2, 5, 7);
    assertThat(groups("j", inner, sameEnds).groupOf(4)).isEqualTo(SeriesGroups.NONE);
  }

  private SeriesGroups groups(String label, RoaringBitmap first, RoaringBitmap second) {
    return cache.groups(
        List.of(
            SeriesColumn.ofLabel(1, Kind.COUNTER, first, label),
            SeriesColumn.ofLabel(1, Kind.COUNTER, second, label)));
  }
}
