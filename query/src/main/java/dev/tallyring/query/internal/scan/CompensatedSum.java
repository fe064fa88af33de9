package dev.tallyring.query.internal.scan;

/** Neumaier's summation: rounding errors do not pile up with the number of terms. */
public final class CompensatedSum {
  private double sum;
  private double error;

  public void clear() {
    sum = 0;
    error = 0;
  }

  public void add(double term) {
    double next = sum + term;
    error += Math.abs(sum) >= Math.abs(term) ? (sum - next) + term : (term - next) + sum;
    sum = next;
  }

  public double value() {
    return Double.isInfinite(sum) ? sum : sum + error;
  }
}
