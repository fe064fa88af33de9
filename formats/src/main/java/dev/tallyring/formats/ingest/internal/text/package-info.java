/** Bytes as text and as numbers, and the two ways in which reading them fails. */
@NullMarked
package dev.tallyring.formats.ingest.internal.text;

import org.jspecify.annotations.NullMarked;
