/** A store of the web workload, and a client that asks what the explorer's page asks. */
@NullMarked
package dev.tallyring.benchmarks.explorer;

import org.jspecify.annotations.NullMarked;
