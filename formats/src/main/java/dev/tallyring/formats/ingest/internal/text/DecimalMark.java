package dev.tallyring.formats.ingest.internal.text;

/** What separates a number's whole part from its fraction. The other mark groups thousands. */
public enum DecimalMark {
  /** As in 1,234.5. */
  POINT('.', ','),
  /** As in 1.234,5. */
  COMMA(',', '.');

  final char decimal;
  final char grouping;

  DecimalMark(char decimal, char grouping) {
    this.decimal = decimal;
    this.grouping = grouping;
  }
}
