package dev.tallyring.query;

import java.util.Map;

/**
 * One row of the answer to a {@link Question}. Immutable, for any thread, and valid after the store
 * has closed. Only Tallyring implements it.
 */
public sealed interface Answer permits Row, Peak, Run, Activity {
  /**
   * The value of each {@link Query#by} key, in the order of the keys. Series that lack a label have
   * the empty value.
   */
  Map<String, String> group();

  /** Whether the row is what the recorded events would have given, and if not, why. */
  Exactness exactness();

  /** Whether the row is what the recorded events would have given. */
  default boolean exact() {
    return exactness() == Exactness.EXACT;
  }
}
