package dev.tallyring.store.internal.record;

import dev.tallyring.store.Spans;
import java.time.InstantSource;

/**
 * Spans that write down how many are open whenever that changes, and at every sweep. Nothing on
 * disk is ever "still open", so a crash needs no mending.
 */
final class LiveSpans extends Recorder implements Spans {
  /** A longer silence is a clock that jumped, and not time in which the spans were open. */
  private static final long MAX_STEP_AHEAD_SECONDS = 30 * 86_400;

  /** After a step back of up to this, seconds that were written down are not counted again. */
  private static final long MAX_STEP_BACK_SECONDS = 3_600;

  private final InstantSource clock;
  private final Object lock = new Object();
  private long open;
  private long writtenUntilSecond;

  LiveSpans(Backlog backlog, SeriesRequest name, InstantSource clock) {
    super(backlog, name);
    this.clock = clock;
  }

  @Override
  public Span open() {
    synchronized (lock) {
      catchUp();
      if (open++ == 0) {
        backlog.list(this);
      }
    }
    backlog.relieve();
    return new OpenSpan();
  }

  private final class OpenSpan implements Span {
    private boolean closed;

    @Override
    public void close() {
      synchronized (lock) {
        if (!closed) {
          closed = true;
          catchUp();
          open--;
        }
      }
      backlog.relieve();
    }
  }

  @Override
  public void addAt(long startMillis, long endMillis) {
    addAt(startMillis, endMillis, 1);
  }

  @Override
  public void addAt(long startMillis, long endMillis, long weight) {
    long seconds = InputChecks.spanSeconds(startMillis, endMillis);
    backlog.addLevel(
        this, InputChecks.ceilSecond(startMillis), seconds, InputChecks.checkAmount(weight));
    backlog.relieve();
  }

  @Override
  void sweep() {
    synchronized (lock) {
      long from = writtenUntilSecond;
      long seconds = advance();
      synchronized (backlog) {
        backlog.takeLevel(this, from, seconds, open);
        listed = false;
        if (open > 0) {
          backlog.keepListed(this);
        }
      }
    }
  }

  private void catchUp() {
    long from = writtenUntilSecond;
    long seconds = advance();
    if (seconds > 0 && open > 0) {
      backlog.addLevel(this, from, seconds, open);
    }
  }

  /** Moves on to the next second mark, and returns how many were passed. */
  private long advance() {
    long step = InputChecks.ceilSecond(clock.millis()) - writtenUntilSecond;
    if (step > 0 || step < -MAX_STEP_BACK_SECONDS) {
      writtenUntilSecond += step;
    }
    return step > 0 && step <= MAX_STEP_AHEAD_SECONDS ? step : 0;
  }
}
