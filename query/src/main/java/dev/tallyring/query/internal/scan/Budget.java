package dev.tallyring.query.internal.scan;

import dev.tallyring.query.QueryStoppedException;
import dev.tallyring.query.QueryStoppedException.Reason;
import org.jspecify.annotations.Nullable;

/** How much time and how many rows one asking may take. */
public record Budget(long nanos, long rows) {
  public static final Budget UNLIMITED = new Budget(Long.MAX_VALUE, Long.MAX_VALUE);

  /** The same answer, which throws in place of the first row that is one too many. */
  public <A> Sequence<A> limit(Sequence<A> answer) {
    if (rows == Long.MAX_VALUE) {
      return answer;
    }
    return new Sequence<>() {
      private long given;

      @Override
      public @Nullable A next() {
        A row = answer.next();
        if (row != null && ++given > rows) {
          throw new QueryStoppedException(
              Reason.TOO_MANY_ROWS,
              "The answer has more than "
                  + rows
                  + " rows. Ask about less time or fewer groups, or with a longer step.");
        }
        return row;
      }
    };
  }
}
