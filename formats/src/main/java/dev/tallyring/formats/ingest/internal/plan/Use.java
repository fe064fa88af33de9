package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.store.Kind;

/** What the values of a series are taken for. */
public enum Use {
  /** How many events there were. */
  AMOUNT(Kind.COUNTER),
  /** How many events there have been so far. */
  RUNNING_TOTAL(Kind.COUNTER),
  /** A gauge's reading. */
  SAMPLE(Kind.GAUGE),
  /** How many intervals a span stands for. */
  WEIGHT(Kind.SPAN);

  private final Kind kind;

  Use(Kind kind) {
    this.kind = kind;
  }

  /** The kind of metric that such values make. */
  public Kind kind() {
    return kind;
  }

  /** What the values of a kind of metric are, unless they are running totals. */
  static Use of(Kind kind) {
    return switch (kind) {
      case COUNTER -> AMOUNT;
      case GAUGE -> SAMPLE;
      case SPAN -> WEIGHT;
    };
  }
}
