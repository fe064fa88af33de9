package dev.tallyring.query.internal.live;

/** At most so many permits in any window of this length. */
public record RateRule(long permits, long windowMillis) {}
