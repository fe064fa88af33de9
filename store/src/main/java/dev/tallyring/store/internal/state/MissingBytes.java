package dev.tallyring.store.internal.state;

import dev.tallyring.store.internal.io.ByteSource;

/** Stands in for a file that the manifest names and the directory lacks. */
final class MissingBytes extends ByteSource {
  MissingBytes(String path) {
    super(path);
  }

  @Override
  public long size() {
    throw damage(0, "it is missing");
  }

  @Override
  public void read(long offset, byte[] into, int length) {
    throw damage(0, "it is missing");
  }

  @Override
  protected void free() {}
}
