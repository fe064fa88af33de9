package dev.tallyring.query.internal.aggregate;

import dev.tallyring.query.Aggregate;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A row's values. Rows share their keys, which makes one far cheaper than a hash map. Immutable.
 */
final class RowValues extends AbstractMap<Aggregate<?>, Object> {
  private final List<Aggregate<?>> keys;
  private final @Nullable Object[] values;

  RowValues(AggregateSpec spec, Aggregator aggregator) {
    this.keys = spec.columns();
    this.values = new Object[keys.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = aggregator.value(spec.statistics().get(i));
    }
  }

  @Override
  public @Nullable Object get(@Nullable Object key) {
    int index = key == null ? -1 : keys.indexOf(key);
    return index < 0 ? null : values[index];
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Entry<Aggregate<?>, Object>> entrySet() {
    Map<Aggregate<?>, Object> present = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      if (value != null) {
        present.put(keys.get(i), value);
      }
    }
    return Collections.unmodifiableMap(present).entrySet();
  }
}
