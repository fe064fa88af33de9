package dev.tallyring.store.internal.record;

import dev.tallyring.store.Spans;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Spans that write down how many are open whenever a second mark has passed, and whenever the
 * writer reads the clock. Nothing on disk is ever "still open", so a crash needs no mending.
 *
 * <p>A span is counted in the stripe that it opened in, whichever thread closes it. With two open
 * since 12:00:00.5, a close at 12:00:03.2 writes "2 for the three seconds from 12:00:01".
 */
final class LiveSpans extends StripedRecorder<LiveSpans.SpanStripe> implements Spans {
  /** A longer silence is a clock that jumped, and not time in which the spans were open. */
  private static final long MAX_STEP_AHEAD_SECONDS = 30 * 86_400;

  /** After a step back of up to this, seconds that were written down are not counted again. */
  private static final long MAX_STEP_BACK_SECONDS = 3_600;

  static final class SpanStripe extends Stripe {
    long open;
    long writtenUntilSecond;
  }

  private final HostClock clock;

  /** Whether this is among the backlog's open spans. */
  private volatile boolean tracked;

  LiveSpans(Backlog backlog, SeriesRequest name, HostClock clock) {
    super(backlog, name, new SpanStripe());
    this.clock = clock;
  }

  @Override
  SpanStripe newStripe() {
    return new SpanStripe();
  }

  @Override
  public Span open() {
    long millis = clock.source().millis();
    SpanStripe stripe = lockOwn();
    try {
      advance(stripe, millis);
      stripe.open++;
      if (!tracked) {
        track();
      }
    } finally {
      stripe.unlock();
    }
    backlog.relieve();
    return new OpenSpan(stripe);
  }

  private final class OpenSpan implements Span {
    private final SpanStripe stripe;
    private boolean closed;

    OpenSpan(SpanStripe stripe) {
      this.stripe = stripe;
    }

    @Override
    public void close() {
      // If the clock could stop this, the span would count for ever.
      long millis = clock.peek();
      stripe.lock();
      try {
        if (!closed) {
          closed = true;
          advance(stripe, millis);
          stripe.open--;
        }
      } finally {
        stripe.unlock();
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
    addLevel(InputChecks.ceilSecond(startMillis), seconds, InputChecks.checkAmount(weight));
    backlog.relieve(startMillis, endMillis);
  }

  /** Spans gather nothing that a drain could take without the clock. */
  @Override
  void sweep() {}

  /** Writes down the open spans until {@code millis}. It may read the clock, so hold no lock. */
  void advanceAll(long millis) {
    AtomicBoolean anyOpen = new AtomicBoolean();
    visitAll(
        stripe -> {
          if (stripe.open > 0) {
            advance(stripe, millis);
            anyOpen.set(true);
          }
        });
    if (!anyOpen.get()) {
      backlog.openSpans().remove(this);
      tracked = false;
      // One that opened just now may have seen the flag still set.
      visitAll(
          stripe -> {
            if (stripe.open > 0) {
              track();
            }
          });
    }
  }

  private void track() {
    tracked = true;
    backlog.openSpans().add(this);
  }

  /** Moves a locked stripe on to the next second mark. */
  private void advance(SpanStripe stripe, long millis) {
    long from = stripe.writtenUntilSecond;
    long step = InputChecks.ceilSecond(millis) - from;
    if (step > 0) {
      stripe.writtenUntilSecond += step;
      if (stripe.open > 0 && step <= MAX_STEP_AHEAD_SECONDS) {
        addLevel(from, step, stripe.open);
      }
    } else if (step < -MAX_STEP_BACK_SECONDS) {
      stepBack(stripe);
    }
  }

  /** The reading may just be old, and going back on that would count seconds twice. */
  private void stepBack(SpanStripe stripe) {
    long from = stripe.writtenUntilSecond;
    long second;
    stripe.unlock();
    try {
      second = InputChecks.ceilSecond(clock.peek());
    } finally {
      stripe.lock();
    }
    if (stripe.writtenUntilSecond == from && second < from - MAX_STEP_BACK_SECONDS) {
      stripe.writtenUntilSecond = second;
    }
  }
}
