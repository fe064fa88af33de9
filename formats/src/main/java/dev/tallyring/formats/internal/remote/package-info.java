/** Speaks Prometheus remote write 1.0: its encoding, its requests, and its rules for retries. */
@NullMarked
package dev.tallyring.formats.internal.remote;

import org.jspecify.annotations.NullMarked;
