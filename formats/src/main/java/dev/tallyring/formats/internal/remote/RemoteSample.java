package dev.tallyring.formats.internal.remote;

/** A value of a series at a whole second. */
public record RemoteSample(RemoteSeries series, long second, double value) {
  /** As a value, says that the series has ended. The store holds no other NaN. */
  public static final double STALE = Double.NaN;
}
