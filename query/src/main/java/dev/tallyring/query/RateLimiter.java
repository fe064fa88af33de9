package dev.tallyring.query;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.query.internal.live.KeyQuota;
import dev.tallyring.query.internal.live.PastGrants;
import dev.tallyring.query.internal.live.RateLimitSpec;
import dev.tallyring.query.internal.select.Quoting;
import dev.tallyring.store.Counter;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Grants permits within a {@link RateLimit}, and records them in its counter.
 *
 * <p>Any thread may call it, until it or its store is closed. Asking is atomic, never uses the
 * disk, and costs the same however long the windows are.
 *
 * <p>No window admits more than its limit, also across a clean restart. If the clock steps back,
 * time stands still here until the clock has caught up. A crash forgets the permits that the store
 * had not flushed or, after power loss, synced.
 */
public final class RateLimiter implements AutoCloseable {
  /**
   * The answer to a request. Immutable, and valid for ever.
   *
   * @param granted whether the permits were granted: all of them, or none
   * @param remaining how many more could be granted at that moment
   * @param retryAfter how long until the same request would be granted, if no other is first; zero
   *     if it was
   */
  public record Decision(boolean granted, long remaining, Duration retryAfter) {}

  /** A hash map never shrinks, so it is replaced once it is this many times too large. */
  private static final int SHRINK_RATIO = 8;

  private final RateLimitSpec limit;
  private final Store store;
  private final long longestWindowMillis;
  private final long fewestPermits;
  private final Store.Registration sweeping;
  private final Object lock = new Object();

  /** In the order of their latest grants. A key that is not here has none that still counts. */
  @GuardedBy("lock")
  private Map<String, KeyQuota> quotas = new LinkedHashMap<>();

  @GuardedBy("lock")
  private int mostQuotas;

  /** The limiter's own time, which never goes back. */
  @GuardedBy("lock")
  private long nowMillis;

  @GuardedBy("lock")
  private boolean closed;

  RateLimiter(RateLimitSpec limit, Store store) {
    this.limit = limit;
    this.store = store;
    this.longestWindowMillis = limit.longestWindowMillis();
    this.fewestPermits = limit.fewestPermits();
    try (Snapshot snapshot = store.snapshot()) {
      snapshot.select(limit.counter()).ifPresent(all -> checkIsCounter(all.metric()));
      PastGrants past = new PastGrants(limit, snapshot, store.clock().millis());
      nowMillis = past.nowMillis();
      for (KeyQuota quota : past.quotas()) {
        quotas.put(quota.key(), quota);
      }
    }
    this.sweeping = store.afterMaintenance(this::forgetIdleKeys);
  }

  private static void checkIsCounter(Metric metric) {
    if (metric.kind() != Kind.COUNTER) {
      throw new WrongKindException(
          Quoting.quote(metric.name())
              + " is a "
              + metric.kind()
              + ", and a rate limit needs a counter. Give the limit another name.");
    }
  }

  /** Asks for one permit, of a limit that is not {@linkplain RateLimit#per per key}. */
  public Decision tryAcquire() {
    return tryAcquire(1);
  }

  /** As {@link #tryAcquire(String, long)}, of a limit that is not per key. */
  public Decision tryAcquire(long permits) {
    if (limit.label() != null) {
      throw new IllegalArgumentException(
          "This limit is per " + Quoting.quote(limit.label()) + ". Give tryAcquire a key.");
    }
    return acquire("", permits);
  }

  /** Asks for one permit for a key. */
  public Decision tryAcquire(String key) {
    return tryAcquire(key, 1);
  }

  /**
   * Asks for several permits for a key. A refusal uses up nothing.
   *
   * @throws IllegalArgumentException if the limit is not {@linkplain RateLimit#per per key}, or
   *     {@code permits} is not from 1 to the smallest limit
   * @throws IllegalStateException if the limiter is closed
   */
  public Decision tryAcquire(String key, long permits) {
    if (limit.label() == null) {
      throw new IllegalArgumentException(
          "This limit has no keys. Add per(label) to it, or ask without a key.");
    }
    return acquire(key, permits);
  }

  private Decision acquire(String key, long permits) {
    if (permits < 1 || permits > fewestPermits) {
      throw new IllegalArgumentException(
          "Ask for 1 to " + fewestPermits + " permits at a time, not " + permits + ".");
    }
    Counter counter =
        limit.label() == null
            ? store.counter(limit.counter())
            : store.counter(limit.counter(), limit.label(), key);
    synchronized (lock) {
      if (closed) {
        throw new IllegalStateException("The rate limiter is closed.");
      }
      long clockMillis = store.clock().millis();
      nowMillis = Math.max(nowMillis, clockMillis);
      KeyQuota known = quotas.get(key);
      KeyQuota quota = known != null ? known : new KeyQuota(key, limit.rules());
      quota.expire(nowMillis);
      long remaining = quota.remaining();
      if (permits > remaining) {
        long waitMillis = quota.millisWithRoomFor(permits) - clockMillis;
        return new Decision(false, remaining, Duration.ofMillis(waitMillis));
      }
      // Under the lock, so that a limiter opened after this one has closed finds every grant.
      counter.addAt(nowMillis, permits);
      quota.grant(nowMillis, permits);
      quotas.remove(key);
      quotas.put(key, quota);
      return new Decision(true, remaining - permits, Duration.ZERO);
    }
  }

  /** How many keys are in memory. One leaves once the longest window has passed without a grant. */
  public int activeKeys() {
    synchronized (lock) {
      return quotas.size();
    }
  }

  private void forgetIdleKeys() {
    long clockMillis = store.clock().millis();
    while (forgetIdlestKey(clockMillis)) {
      // The lock is let go between keys, so that callers never wait for a whole sweep.
    }
  }

  private boolean forgetIdlestKey(long clockMillis) {
    synchronized (lock) {
      if (quotas.isEmpty()) {
        return false;
      }
      KeyQuota idlest = quotas.values().iterator().next();
      long idleMillis = idlest.latestMillis() + longestWindowMillis;
      if (idleMillis > clockMillis) {
        return false;
      }
      // Should the clock step back now, what was forgotten must stay out of every window.
      nowMillis = Math.max(nowMillis, idleMillis);
      mostQuotas = Math.max(mostQuotas, quotas.size());
      quotas.remove(idlest.key());
      if (quotas.size() < mostQuotas / SHRINK_RATIO) {
        quotas = new LinkedHashMap<>(quotas);
        mostQuotas = quotas.size();
      }
      return true;
    }
  }

  /** Stops limiting and frees the keys. The store stays open. Closing again does nothing. */
  @Override
  public void close() {
    sweeping.close();
    synchronized (lock) {
      closed = true;
      quotas = new LinkedHashMap<>();
    }
  }
}
