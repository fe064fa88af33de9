package dev.tallyring.query.internal.aggregate;

/** The least and the most that a value can be, both inclusive. */
public record Bounds(double low, double high) {
  public static final Bounds UNKNOWN =
      new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
}
