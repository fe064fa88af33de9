/** The routes of the JSON API, and their limits. Start at {@code Api}. */
@NullMarked
package dev.tallyring.web.internal.api;

import org.jspecify.annotations.NullMarked;
