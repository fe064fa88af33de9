/** Rewrites: seals and other changes that write new files and commit them at once. */
@NullMarked
package dev.tallyring.store.internal.write.commit;

import org.jspecify.annotations.NullMarked;
