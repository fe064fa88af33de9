/** The edges of steps and of daily hours in a time zone. */
@NullMarked
package dev.tallyring.query.internal.calendar;

import org.jspecify.annotations.NullMarked;
