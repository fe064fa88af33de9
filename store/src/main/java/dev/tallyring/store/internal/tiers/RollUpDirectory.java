package dev.tallyring.store.internal.tiers;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.RollUps;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The {@link RollUps} of a segment, by metric. They stay encoded until they are asked for, since a
 * store may have hundreds of segments with a hundred metrics each. Thread-safe once filled.
 */
final class RollUpDirectory {
  private record Parsed(int metric, RollUps rollUps) {}

  private final Int2ObjectHashMap<byte[]> encoded = new Int2ObjectHashMap<>(8, 0.65f, false);
  private volatile @Nullable Parsed last;

  void read(ByteReader in) {
    for (int count = in.getCount(); count > 0; count--) {
      encoded.put((int) in.getAtMost(RollUps.FIRST_ID), in.getBlob());
    }
  }

  void write(ByteWriter out) {
    out.putVarint(encoded.size());
    for (int metric : encoded.keySet().stream().sorted().toList()) {
      out.putVarint(metric).putBlob(encoded.get(metric));
    }
  }

  boolean has(int metric) {
    return encoded.containsKey(metric);
  }

  void put(int metric, RollUps rollUps) {
    encoded.put(metric, rollUps.toBytes());
  }

  /**
   * Those of a metric; null if it has no total here, or the segment is of format 1.
   *
   * @throws DamageException if they are malformed, naming {@code file}
   */
  @Nullable RollUps of(int metric, ByteSource file) {
    Parsed parsed = last;
    if (parsed == null || parsed.metric() != metric) {
      byte[] bytes = encoded.get(metric);
      if (bytes == null) {
        return null;
      }
      ByteSource source = ByteSource.of(file.path(), bytes, bytes.length);
      parsed = new Parsed(metric, RollUps.read(new ByteReader().load(source, 0, bytes.length)));
      last = parsed;
    }
    return parsed.rollUps();
  }

  /** Parses those of every metric. */
  void verify(ByteSource file) {
    encoded.forEachInt((metric, bytes) -> of(metric, file));
  }
}
