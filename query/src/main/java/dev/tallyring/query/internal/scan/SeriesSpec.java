package dev.tallyring.query.internal.scan;

import dev.tallyring.query.Combine;
import java.util.List;

/**
 * How a query reads the series that it selects.
 *
 * @param keys the labels to group by
 * @param mayBeEmpty whether conditions that no series meets are no error
 */
public record SeriesSpec(List<String> keys, Combine combine, boolean mayBeEmpty) {
  public static final SeriesSpec AS_ONE =
      new SeriesSpec(List.of(), Combine.POOL, /* mayBeEmpty= */ false);

  public SeriesSpec withKeys(List<String> labels) {
    return new SeriesSpec(labels, combine, mayBeEmpty);
  }

  public SeriesSpec withCombine(Combine way) {
    return new SeriesSpec(keys, way, mayBeEmpty);
  }

  public SeriesSpec allowingNone() {
    return new SeriesSpec(keys, combine, true);
  }
}
