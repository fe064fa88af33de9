package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.query.Selector;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a forwarder sends. Immutable.
 *
 * @param selector null for all metrics
 * @param labels added to every series
 * @param stepSeconds divides a day
 * @param delaySeconds how long after its end a second counts as closed
 * @param fromSecond where a new state file starts, at the earliest
 */
public record ForwardSettings(
    @Nullable Selector selector,
    Map<String, String> labels,
    long stepSeconds,
    HistogramSpec histograms,
    long delaySeconds,
    long fromSecond) {}
