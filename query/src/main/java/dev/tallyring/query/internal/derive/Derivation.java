package dev.tallyring.query.internal.derive;

import dev.tallyring.query.Selector;
import dev.tallyring.query.internal.calendar.Stride;
import org.jspecify.annotations.Nullable;

/**
 * What an aggregation asks for beyond its aggregates.
 *
 * @param top how many groups to keep; 0 for all
 * @param per the series whose sum each row's sum is divided by
 * @param earlier how long before each row the period lies that it is compared with
 */
public record Derivation(
    int top, boolean skipsEmpty, @Nullable Selector per, @Nullable Stride earlier) {
  public static final Derivation NONE =
      new Derivation(/* top= */ 0, /* skipsEmpty= */ false, /* per= */ null, /* earlier= */ null);

  public boolean isNone() {
    return top == 0 && !skipsEmpty && per == null && earlier == null;
  }

  public Derivation withTop(int count) {
    return new Derivation(count, skipsEmpty, per, earlier);
  }

  public Derivation skippingEmpty() {
    return new Derivation(top, true, per, earlier);
  }

  public Derivation withPer(Selector whole) {
    return new Derivation(top, skipsEmpty, whole, earlier);
  }

  public Derivation withEarlier(Stride shift) {
    return new Derivation(top, skipsEmpty, per, shift);
  }
}
