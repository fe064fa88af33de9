package dev.tallyring.store.internal.catalog;

import dev.tallyring.store.SeriesLimitException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Says which label made a metric reach a limit on its series. */
final class LimitAdvice {
  private static final int SAMPLE_SERIES = 10_000;

  private LimitAdvice() {}

  static SeriesLimitException of(Catalog catalog, String refused, int maxSeries) {
    return new SeriesLimitException(
        "The store has reached its limit of " + maxSeries + " series. " + advice(catalog, refused));
  }

  static SeriesLimitException ofSize(Catalog catalog, String refused) {
    return new SeriesLimitException(
        "The store's size limit leaves no room for the names of more series. "
            + advice(catalog, refused));
  }

  /** Blames {@code refused} if it has many series, and otherwise the metric that has the most. */
  private static String advice(Catalog catalog, String refused) {
    MetricName metric = catalog.metric(refused);
    if (metric == null || catalog.seriesCount(metric.id()) <= 2) {
      metric =
          Collections.max(
              catalog.metrics(), Comparator.comparingInt(each -> catalog.seriesCount(each.id())));
    }
    RoaringBitmap series = catalog.seriesOf(metric.id(), catalog.ids());
    series.remove(catalog.overflowSeries(metric.id()));
    String label = mostVaried(catalog, series);
    return label == null
        ? "It has " + catalog.metricCount() + " metrics. Use fewer, or raise the limit."
        : "The label "
            + label
            + " has the most values in "
            + metric.name()
            + ", which has "
            + series.getCardinality()
            + " series. Leave that label out, or raise the limit.";
  }

  private static @Nullable String mostVaried(Catalog catalog, RoaringBitmap series) {
    Map<String, Set<String>> values = new TreeMap<>();
    IntIterator newest = series.getReverseIntIterator();
    for (int i = 0; i < SAMPLE_SERIES && newest.hasNext(); i++) {
      catalog
          .labels(newest.next())
          .forEach(
              (label, value) -> values.computeIfAbsent(label, k -> new HashSet<>()).add(value));
    }
    return values.entrySet().stream()
        .filter(label -> label.getValue().size() > 1)
        .max(Comparator.comparingInt(label -> label.getValue().size()))
        .map(Map.Entry::getKey)
        .orElse(null);
  }
}
