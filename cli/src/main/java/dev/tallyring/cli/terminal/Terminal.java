package dev.tallyring.cli.terminal;

/** What is known of the terminal, if there is one. */
public interface Terminal {
  /** Whether standard error is a terminal that can redraw a line. */
  boolean showsProgress();

  /** Whether standard output is a terminal whose user wants colour. */
  boolean showsColor();

  /** How many characters fit on a line. */
  int columns();

  /** How many characters a table's line may have. */
  default int tableColumns() {
    return columns();
  }
}
