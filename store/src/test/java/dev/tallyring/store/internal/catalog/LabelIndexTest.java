package dev.tallyring.store.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.store.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.roaringbitmap.RoaringBitmap;

class LabelIndexTest {
  private final Catalog catalog = new Catalog(new HeapSeriesIndex());
  private final Registry registry = new Registry(catalog, Integer.MAX_VALUE);
  private final Map<Integer, SortedMap<String, String>> model = new HashMap<>();

  /** The larger sizes outgrow the bitmaps between two questions, and are scanned from then on. */
  @ParameterizedTest
  @ValueSource(ints = {3, 200, 5_000, 30_000})
  void answersAsAScanOfTheLabelsWould(int users) {
    Random random = new Random(users);
    for (int round = 0; round < 5; round++) {
      for (int i = 0; i < users / 2 + 1; i++) {
        add(random.nextInt(10) == 0 ? "" : "u" + random.nextInt(users), random.nextInt(8));
      }
      int metric = catalog.metric("m").id();
      RoaringBitmap some = new RoaringBitmap();
      model.keySet().stream().filter(id -> random.nextInt(4) > 0).forEach(some::add);
      for (String label : new String[] {"user", "zone", "absent"}) {
        Map<String, RoaringBitmap> groups = new HashMap<>();
        RoaringBitmap endInOne = new RoaringBitmap();
        for (int id : some) {
          String value = model.get(id).getOrDefault(label, "");
          groups.computeIfAbsent(value, unused -> new RoaringBitmap()).add(id);
          if (value.endsWith("1")) {
            endInOne.add(id);
          }
        }
        LabelIndex index = catalog.labelIndex();
        assertThat(index.group(metric, some, label)).isEqualTo(groups);
        assertThat(index.groupIfFew(metric, some, label, 100))
            .isEqualTo(groups.size() > 100 ? null : groups);
        assertThat(index.names(metric, some).contains(label))
            .isEqualTo(groups.keySet().stream().anyMatch(value -> !value.isEmpty()));
        assertThat(index.filter(metric, some, label, value -> value.endsWith("1")).toArray())
            .isEqualTo(endInOne.toArray());
        for (int i = 0; i < 20; i++) {
          String value = i == 0 ? "" : label.substring(0, 1) + random.nextInt(i < 5 ? 3 : users);
          assertThat(index.find(metric, some, label, value).toArray())
              .as("%s=%s", label, value)
              .isEqualTo(groups.getOrDefault(value, new RoaringBitmap()).toArray());
        }
      }
    }
  }

  @Test
  void keepsAGroupingOnlyForTheSameSeries() {
    add("b", 0);
    add("a", 0);
    int metric = catalog.metric("m").id();
    LabelIndex index = catalog.labelIndex();
    RoaringBitmap series = catalog.seriesBut(metric, new RoaringBitmap());
    SortedMap<String, RoaringBitmap> before = index.group(metric, series, "user");
    assertThat(index.group(metric, series.clone(), "user")).isSameAs(before);

    add("a", 1);
    model.keySet().forEach(series::add);
    assertThat(index.group(metric, series, "user").get("a").toArray()).hasSize(2);
    assertThat(before.get("a").toArray()).hasSize(1);

    series.remove(series.first());
    assertThat(index.group(metric, series, "user")).containsOnlyKeys("a");
  }

  private void add(String user, int zone) {
    SortedMap<String, String> labels = new TreeMap<>();
    labels.put("user", user);
    labels.put("zone", zone < 3 ? "z" + zone : "");
    model.put((int) registry.register("m", Kind.COUNTER, labels), labels);
  }
}
