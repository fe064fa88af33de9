/** Workloads of thousands of sparse series, and those who answer questions about them. */
@NullMarked
package dev.tallyring.benchmarks.wide;

import org.jspecify.annotations.NullMarked;
