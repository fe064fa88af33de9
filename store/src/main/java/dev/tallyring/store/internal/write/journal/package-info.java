/** Journals and the manifest: how recorded frames reach the disk, and the one commit point. */
@NullMarked
package dev.tallyring.store.internal.write.journal;

import org.jspecify.annotations.NullMarked;
