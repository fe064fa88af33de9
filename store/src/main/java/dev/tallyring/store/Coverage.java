package dev.tallyring.store;

/**
 * What one tier holds, for all metrics together or for one.
 *
 * @param tier the tier
 * @param startSecond the start of the first segment window with data; 0 if there is none
 * @param endSecond the end of the last segment window with data; 0 if there is none
 * @param segments how many files the tier has
 * @param bytes their size, without the journal, which holds the present hour of a live store
 */
public record Coverage(Tier tier, long startSecond, long endSecond, int segments, long bytes) {}
