package dev.tallyring.store;

import java.util.Locale;

/**
 * What a metric measures. A metric has one kind for as long as it has data. Later releases may add
 * constants.
 */
public enum Kind {
  /** How many events each second had. A silent second is 0. */
  COUNTER,
  /** Samples of a value. A silent second is empty, not 0. */
  GAUGE,
  /** How many intervals were open as each second began. A silent second is 0. */
  SPAN;

  /** The name in lower case, as messages and files spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
