package dev.tallyring.query.internal.live;

import java.util.List;

/** What one key of a rate limiter was granted, under each rule. For one thread at a time. */
public final class KeyQuota {
  private final String key;
  private final GrantLog[] logs;
  private long latestMillis;

  public KeyQuota(String key, List<RateRule> rules) {
    this.key = key;
    this.logs = new GrantLog[rules.size()];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = new GrantLog(rules.get(i));
    }
  }

  public String key() {
    return key;
  }

  /** When the latest grant was. */
  public long latestMillis() {
    return latestMillis;
  }

  /** Drops the grants that no longer count. */
  public void expire(long nowMillis) {
    for (GrantLog log : logs) {
      log.expire(nowMillis);
    }
  }

  /** How many permits every rule has room for. */
  public long remaining() {
    long remaining = Long.MAX_VALUE;
    for (GrantLog log : logs) {
      remaining = Math.min(remaining, log.remaining());
    }
    return remaining;
  }

  /** The time from which every rule has room for so many permits. */
  public long millisWithRoomFor(long permits) {
    long millis = Long.MIN_VALUE;
    for (GrantLog log : logs) {
      millis = Math.max(millis, log.millisWithRoomFor(permits));
    }
    return millis;
  }

  /** Notes a grant. One that seems earlier than the latest counts as made with it. */
  public void grant(long millis, long permits) {
    latestMillis = Math.max(latestMillis, millis);
    for (GrantLog log : logs) {
      log.add(latestMillis, permits);
    }
  }
}
