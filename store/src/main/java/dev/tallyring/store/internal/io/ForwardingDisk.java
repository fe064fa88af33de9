package dev.tallyring.store.internal.io;

import java.io.IOException;
import java.util.List;

/**
 * A disk that passes everything on to another. A subclass wraps the steps that use a file's name.
 */
abstract class ForwardingDisk implements Disk {
  final Disk disk;

  ForwardingDisk(Disk disk) {
    this.disk = disk;
  }

  @Override
  public String pathOf(String name) {
    return disk.pathOf(name);
  }

  @Override
  public List<String> list() throws IOException {
    return disk.list();
  }

  @Override
  public void createDirectory() throws IOException {
    disk.createDirectory();
  }

  @Override
  public ByteSource open(String name) throws IOException {
    return disk.open(name);
  }

  @Override
  public ByteSource map(String name) throws IOException {
    return disk.map(name);
  }

  @Override
  public void delete(String name) throws IOException {
    disk.delete(name);
  }

  @Override
  public void syncDirectory() throws IOException {
    disk.syncDirectory();
  }

  @Override
  public Lock lock() throws IOException {
    return disk.lock();
  }

  @Override
  public long writtenBytes() {
    return disk.writtenBytes();
  }
}
