package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/**
 * One directory. Tests put a simulated one in its place, to stop the power at any step.
 *
 * <p>Any thread may call it, and an interrupt disturbs nothing. What is written may be lost or torn
 * in a power cut until {@link Output#sync}; a new, renamed or deleted name until {@link
 * #syncDirectory}.
 */
public interface Disk {
  /** A real directory, with what this platform needs. */
  static Disk at(Path directory) {
    Platform platform = Platform.current();
    Disk disk = new FileDisk(directory, platform);
    return platform == Platform.WINDOWS ? new RetryingDisk(disk) : disk;
  }

  /** How messages name a file of this directory, or with the empty name the directory itself. */
  String pathOf(String name);

  /**
   * The names in the directory.
   *
   * @throws NoSuchFileException if there is no directory
   */
  List<String> list() throws IOException;

  /** Creates the directory, durably, if it is not there. */
  void createDirectory() throws IOException;

  /** Opens an empty file for writing, in place of any of that name. */
  Output create(String name) throws IOException;

  /**
   * Opens an existing file for writing.
   *
   * @throws NoSuchFileException if it is not there
   */
  Output edit(String name) throws IOException;

  /**
   * Opens a file that may still grow. It takes a descriptor until it is released.
   *
   * @throws NoSuchFileException if it is not there
   */
  ByteSource open(String name) throws IOException;

  /**
   * Maps a file that will not change. It takes no descriptor.
   *
   * @throws NoSuchFileException if it is not there
   */
  ByteSource map(String name) throws IOException;

  /** Renames a file in one step, replacing any of the new name. */
  void rename(String from, String to) throws IOException;

  /** Deletes a file, if it is there. */
  void delete(String name) throws IOException;

  /** Makes the directory's names durable. */
  void syncDirectory() throws IOException;

  /**
   * Takes the writer's lock, which goes with the process.
   *
   * @throws StoreLockedException if another writer has it
   */
  Lock lock() throws IOException;

  /** How many bytes were written through this object. */
  long writtenBytes();

  /** The right to write to the directory. Thread-safe. */
  interface Lock extends Closeable {
    /**
     * Makes sure that the right still holds, and mends what the host has done to it.
     *
     * @throws IOException if another writer has got in, and from then on
     */
    void check() throws IOException;
  }

  /** A file that is open for writing. For one thread at a time. */
  interface Output extends Closeable {
    /** Writes the first {@code length} of {@code bytes} at {@code offset}. */
    void write(long offset, byte[] bytes, int length) throws IOException;

    /** Makes the file's content durable. If this fails, unsynced writes must be made again. */
    void sync() throws IOException;
  }
}
