package dev.tallyring.query.internal.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Hands out items as they are worked out. For one thread. */
public interface Sequence<T> {
  /** The next item, or null from the end on. */
  @Nullable T next();

  static <T> Sequence<T> over(Iterator<? extends T> items) {
    return () -> items.hasNext() ? items.next() : null;
  }

  static <T> Sequence<T> empty() {
    return () -> null;
  }

  static <T> Sequence<T> of(T item) {
    return over(List.of(item).iterator());
  }

  default <R> Sequence<R> map(Function<T, R> change) {
    return () -> {
      T item = next();
      return item == null ? null : change.apply(item);
    };
  }

  /** All that is left, as a list that cannot be changed. */
  default List<T> toList() {
    List<T> items = new ArrayList<>();
    for (T item = next(); item != null; item = next()) {
      items.add(item);
    }
    return Collections.unmodifiableList(items);
  }

  /** Unlike a stream's {@code flatMap}, this never works ahead when it is read one by one. */
  default <R> Sequence<R> flatMap(Function<T, Sequence<R>> expand) {
    Sequence<T> outer = this;
    return new Sequence<>() {
      private Sequence<R> inner = empty();

      @Override
      public @Nullable R next() {
        R item;
        while ((item = inner.next()) == null) {
          T source = outer.next();
          if (source == null) {
            return null;
          }
          inner = expand.apply(source);
        }
        return item;
      }
    };
  }
}
