package dev.tallyring.query.internal.scan;

import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A cursor as a stream that gives back what it holds once it is exhausted, fails or is closed. */
public final class AnswerStream<A> implements Spliterator<A> {
  private final Sequence<A> cursor;
  private final Runnable release;
  private boolean released;

  private AnswerStream(Sequence<A> cursor, Runnable release) {
    this.cursor = cursor;
    this.release = release;
  }

  public static <A> Stream<A> of(Sequence<A> cursor, Runnable release) {
    AnswerStream<A> source = new AnswerStream<>(cursor, release);
    return StreamSupport.stream(source, false).onClose(source::release);
  }

  @Override
  public boolean tryAdvance(Consumer<? super A> action) {
    if (released) {
      return false;
    }
    boolean advanced = false;
    try {
      A answer = cursor.next();
      if (answer != null) {
        action.accept(answer);
        advanced = true;
      }
      return advanced;
    } finally {
      if (!advanced) {
        release();
      }
    }
  }

  private void release() {
    if (!released) {
      released = true;
      release.run();
    }
  }

  @Override
  public @Nullable Spliterator<A> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL | IMMUTABLE;
  }
}
