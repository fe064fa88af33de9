package dev.tallyring.query.internal.calendar;

/** The length of a step: so many seconds, weeks or months, each of which aligns in its own way. */
public record Stride(long count, Base base) {
  /** What a stride counts. */
  public enum Base {
    SECONDS,
    WEEKS,
    MONTHS
  }

  /** The plain length, with 31 days to a month and 366 to a year. */
  public long longestSeconds() {
    return switch (base) {
      case SECONDS -> count;
      case WEEKS -> count * 7 * Grid.DAY_SECONDS;
      case MONTHS -> (count / 12 * 366 + count % 12 * 31) * Grid.DAY_SECONDS;
    };
  }

  /** Whether its length depends on where it starts, apart from clock changes. */
  public boolean countsMonths() {
    return base == Base.MONTHS;
  }

  /** In the largest unit that fits, such as {@code 90m}. */
  @Override
  public String toString() {
    return switch (base) {
      case MONTHS -> count % 12 == 0 ? count / 12 + "y" : count + "mo";
      case WEEKS -> count + "w";
      case SECONDS -> {
        if (count % Grid.DAY_SECONDS == 0) {
          yield count / Grid.DAY_SECONDS + "d";
        }
        if (count % 3_600 == 0) {
          yield count / 3_600 + "h";
        }
        yield count % 60 == 0 ? count / 60 + "m" : count + "s";
      }
    };
  }
}
