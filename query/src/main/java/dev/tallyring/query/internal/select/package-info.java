/** The text of selectors, and their conditions on labels. */
@NullMarked
package dev.tallyring.query.internal.select;

import org.jspecify.annotations.NullMarked;
