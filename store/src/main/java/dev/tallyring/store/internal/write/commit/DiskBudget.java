package dev.tallyring.store.internal.write.commit;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.StoreException;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import dev.tallyring.store.internal.state.Checkpoint;
import java.io.IOException;

/**
 * How a store's size limit is shared out. An eighth stays free for the journals and for the files
 * that a seal writes beside the old ones. The segments get what the other files leave of the rest.
 */
final class DiskBudget {
  /** The lock files are not opened, since closing them again would drop the lock. */
  private static final long LOCK_BYTES = 1_000;

  private final String path;
  private final long maxBytes;
  private final long otherBytes;

  DiskBudget(Disk disk, Checkpoint checkpoint) throws IOException {
    path = disk.pathOf("");
    maxBytes = checkpoint.policy().maxBytes();
    ByteWriter manifest = new ByteWriter();
    checkpoint.write(manifest);
    // A stray archive in the directory must not cost the store all its history.
    long foreign = Math.min(foreignBytes(disk), maxBytes / 2);
    otherBytes =
        2L * manifest.size()
            + checkpoint.catalog().bytes()
            + checkpoint.notes().bytes()
            + LOCK_BYTES
            + foreign;
  }

  /** How much one seal may write to merge segments. */
  static long mergeBytes(RetentionPolicy policy) {
    return policy.maxBytes() / 32;
  }

  long segmentBytes() {
    return maxBytes - maxBytes / 8 - otherBytes;
  }

  /** Throws if segments of {@code bytes}, which cannot be made smaller, are too large. */
  void check(long bytes) {
    if (bytes > segmentBytes()) {
      throw new StoreException(
          "Nothing was changed: the store "
              + path
              + " would not fit into its limit of "
              + maxBytes
              + " bytes even without its seconds, minutes and hours. Allow it at least "
              + ((bytes + otherBytes) / 7 + 1) * 8
              + " bytes.");
    }
  }

  /** Of the files that a repair set aside, or that somebody else put there. */
  private static long foreignBytes(Disk disk) throws IOException {
    long bytes = 0;
    for (String name : disk.list()) {
      if (FileType.of(name) == null && !name.startsWith("tallyring.")) {
        bytes += sizeOf(disk, name);
      }
    }
    return bytes;
  }

  private static long sizeOf(Disk disk, String name) {
    try {
      ByteSource file = disk.open(name);
      try {
        return file.size();
      } finally {
        file.release();
      }
    } catch (IOException | StoreException e) {
      // A directory, or a file that has just gone.
      return 0;
    }
  }
}
