package dev.tallyring.query.internal.aggregate;

/** What an aggregate computes; several names may stand for one. */
public enum Measure {
  SUM,
  MEAN,
  MIN,
  MAX,
  MAX_AT,
  COUNT,
  FIRST,
  LAST,
  PERCENTILE,
  SHARE_ABOVE,
  HISTOGRAM
}
