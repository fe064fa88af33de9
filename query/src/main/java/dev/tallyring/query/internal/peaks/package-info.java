/** Peaks: {@code PeakRows} picks a search, and a {@code Scorer} values its windows. */
@NullMarked
package dev.tallyring.query.internal.peaks;

import org.jspecify.annotations.NullMarked;
