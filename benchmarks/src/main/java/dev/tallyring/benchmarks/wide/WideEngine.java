package dev.tallyring.benchmarks.wide;

import dev.tallyring.benchmarks.data.Range;
import java.util.List;

/** Something that holds a {@link Workload}'s events, and answers about them. For one thread. */
public interface WideEngine extends AutoCloseable {
  /** A row of an answer. What the question does not ask for is 0 or empty. */
  record Figure(String group, long startSecond, long sum, long max) {}

  /** The rows that have events, in any order. Ties between seconds go to the earliest. */
  List<Figure> ask(WideQuestion question, Range range);

  @Override
  void close();
}
