/**
 * Sends a store's data to Prometheus and its like. Start at {@link
 * dev.tallyring.formats.forward.Forwarder}.
 */
@NullMarked
package dev.tallyring.formats.forward;

import org.jspecify.annotations.NullMarked;
