/** Percentiles of the latencies of a web service, by Tallyring, by DuckDB and by sorting. */
@NullMarked
package dev.tallyring.benchmarks.latency;

import org.jspecify.annotations.NullMarked;
