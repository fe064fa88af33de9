package dev.tallyring.store.internal.record;

import dev.tallyring.store.internal.run.Footprint;
import dev.tallyring.store.internal.run.SortedRun;
import java.util.List;

/**
 * What was recorded between two drains, sorted and compressed.
 *
 * @param runs none if the frame only says in its footprint when metrics dropped events
 */
public record JournalFrame(List<SortedRun> runs, Footprint footprint) {}
