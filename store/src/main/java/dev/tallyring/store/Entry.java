package dev.tallyring.store;

import java.util.Map;

/**
 * One bucket of a {@link Selection#dump dump}. Expert API. Carry {@code fields} over as they are:
 * they are the store's own, and later versions read what earlier ones wrote.
 *
 * @param metric the metric's name
 * @param kind the metric's kind
 * @param labels the series' labels. A total has none, and a roll-up the one that its series share
 * @param total whether this is the summary of all dumped series that have these labels, which holds
 *     the peak of their sum
 * @param tier the bucket's tier
 * @param startSecond where the bucket starts
 * @param fields each a {@link Long} or a finite {@link Double}, in a fixed order
 */
public record Entry(
    String metric,
    Kind kind,
    Map<String, String> labels,
    boolean total,
    Tier tier,
    long startSecond,
    Map<String, Number> fields) {}
