package dev.tallyring.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/** A sound file, to be changed so that its checksums still match and its parser sees the change. */
final class Forgery {
  /** Bytes that are followed by their checksum. */
  private record Covered(int from, int to, Supplier<Checksum> kind) {}

  private final String name;
  private final byte[] original;
  private final List<Covered> covered = new ArrayList<>();

  /** Finds the checksums by trying every range, so it needs to know nothing of the format. */
  Forgery(String name, byte[] original) {
    this.name = name;
    this.original = original;
    find(CRC32C::new);
    if (name.endsWith(".journal")) {
      find(CRC32::new);
    }
    // A frame's checksum covers those of its blocks.
    covered.sort(Comparator.comparingInt(range -> range.to() - range.from()));
  }

  private void find(Supplier<Checksum> kind) {
    ByteBuffer bytes = ByteBuffer.wrap(original).order(ByteOrder.LITTLE_ENDIAN);
    for (int from = 0; from < original.length; from++) {
      Checksum crc = kind.get();
      for (int to = from + 1; to + Integer.BYTES <= original.length; to++) {
        crc.update(original[to - 1]);
        if (to - from >= Long.BYTES && (int) crc.getValue() == bytes.getInt(to)) {
          covered.add(new Covered(from, to, kind));
        }
      }
    }
  }

  String name() {
    return name;
  }

  byte[] original() {
    return original.clone();
  }

  /** Sets the checksums in a changed copy of the same length. */
  void sign(byte[] content) {
    ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    for (Covered range : covered) {
      Checksum crc = range.kind().get();
      crc.update(content, range.from(), range.to() - range.from());
      bytes.putInt(range.to(), (int) crc.getValue());
    }
  }
}
