package dev.tallyring.store.internal.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A real directory.
 *
 * <p>An interrupt closes a {@link FileChannel} for every thread, so open files are {@link
 * RandomAccessFile}s, which ignore it. The jobs that need a channel get one of their own, and start
 * again if it is interrupted.
 */
final class FileDisk implements Disk {
  private static final int OPEN_TRIES = 3;

  private final Path directory;
  private final Mapper mapper = Mapper.forThisJvm();
  private final AtomicLong writtenBytes = new AtomicLong();
  private final Platform platform;

  FileDisk(Path directory, Platform platform) {
    this.platform = platform;
    this.directory = directory;
  }

  @Override
  public String pathOf(String name) {
    return directory.resolve(name).toString();
  }

  @Override
  public List<String> list() throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  @Override
  public void createDirectory() throws IOException {
    createDurably(directory.toAbsolutePath());
  }

  private void createDurably(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent != null && !Files.isDirectory(path)) {
      createDurably(parent);
      Files.createDirectories(path);
      sync(parent);
    }
  }

  @Override
  public Output create(String name) throws IOException {
    delete(name);
    return output(name);
  }

  @Override
  public Output edit(String name) throws IOException {
    // Opening would create the file, and an empty one would then be committed in its place.
    Files.readAttributes(directory.resolve(name), BasicFileAttributes.class);
    return output(name);
  }

  private Output output(String name) throws IOException {
    RandomAccessFile file = new RandomAccessFile(pathOf(name), "rw");
    return new Output() {
      @Override
      public void write(long offset, byte[] bytes, int length) throws IOException {
        file.seek(offset);
        file.write(bytes, 0, length);
        writtenBytes.addAndGet(length);
      }

      @Override
      public void sync() throws IOException {
        file.getFD().sync();
        if (platform == Platform.MACOS) {
          // Only a channel issues F_FULLFSYNC, which works through any descriptor of the file.
          force(directory.resolve(name));
        }
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  @Override
  public ByteSource open(String name) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        return new FileBytes(pathOf(name));
      } catch (FileNotFoundException e) {
        // It stands for any cause. Opening a channel names the cause, with the same permissions,
        // which Files.exists does not use. If that works, the file has just come or been replaced.
        withChannel(directory.resolve(name), channel -> channel);
        if (tries == OPEN_TRIES) {
          throw e;
        }
      }
    }
  }

  @Override
  public ByteSource map(String name) throws IOException {
    return withChannel(
        directory.resolve(name), channel -> new MappedBytes(pathOf(name), channel, mapper));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(directory.resolve(from), directory.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(directory.resolve(name));
  }

  @Override
  public void syncDirectory() throws IOException {
    sync(directory);
  }

  private void sync(Path path) throws IOException {
    // Windows cannot open a directory; NTFS journals its names by itself.
    if (platform != Platform.WINDOWS) {
      force(path);
    }
  }

  private static void force(Path path) throws IOException {
    withChannel(
        path,
        channel -> {
          channel.force(true);
          return path;
        });
  }

  @Override
  public Lock lock() throws IOException {
    return WriterLock.take(directory);
  }

  @Override
  public long writtenBytes() {
    return writtenBytes.get();
  }

  private interface ChannelJob<T> {
    T run(FileChannel channel) throws IOException;
  }

  private static <T> T withChannel(Path path, ChannelJob<T> job) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
          return job.run(channel);
        } catch (ClosedByInterruptException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
