package dev.tallyring.store.internal.state;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Sections;
import dev.tallyring.store.internal.tiers.Inventory;
import java.util.Map;

/**
 * All that a store holds but for its journals: the part of the manifest that sealing replaces.
 *
 * @param sealedAtSecond the clock when it was written
 */
public record Checkpoint(
    Limits limits,
    FileRef catalog,
    FileRef notes,
    Inventory inventory,
    TierIndex tiers,
    long sealedAtSecond) {
  // Odd tags are those that a reader must know.
  private static final int FILES = 1;
  private static final int LIMITS = 3;
  private static final int INVENTORY = 5;
  private static final int TIERS = 7;
  private static final int SEALED_AT = 2;

  public static Checkpoint empty(RetentionPolicy policy, int maxSeries) {
    return new Checkpoint(
        new Limits(policy, maxSeries),
        FileRef.NONE,
        FileRef.NONE,
        Inventory.empty(),
        TierIndex.empty(),
        0);
  }

  public RetentionPolicy policy() {
    return limits.policy();
  }

  public int maxSeries() {
    return limits.maxSeries();
  }

  public Checkpoint withCatalog(FileRef other) {
    return new Checkpoint(limits, other, notes, inventory, tiers, sealedAtSecond);
  }

  static Checkpoint read(ByteReader in, int version) {
    Checkpoint checkpoint = version == 1 ? Format1.readCheckpoint(in) : new Parser().read(in);
    boolean placed = checkpoint.catalog.exists() || checkpoint.inventory.ids().isEmpty();
    if (checkpoint.maxSeries() == 0 || !placed) {
      throw in.damage("it has no place for its series");
    }
    if (!checkpoint.tiers.states().keySet().equals(checkpoint.inventory.extents().keySet())) {
      throw in.damage("its tiers are those of other metrics");
    }
    return checkpoint;
  }

  public void write(ByteWriter out) {
    Sections.write(
        out,
        FILES,
        body -> {
          catalog.write(body);
          notes.write(body);
        });
    Sections.write(out, LIMITS, limits::write);
    Sections.write(out, INVENTORY, inventory::write);
    Sections.write(out, TIERS, tiers::write);
    Sections.write(out, SEALED_AT, body -> body.putVarint(sealedAtSecond));
  }

  private static final class Parser {
    private FileRef catalog = FileRef.NONE;
    private FileRef notes = FileRef.NONE;
    private Limits limits = new Limits(RetentionPolicy.DEFAULT, 0);
    private Inventory inventory = Inventory.empty();
    private TierIndex tiers = TierIndex.empty();
    private long sealedAtSecond;

    Checkpoint read(ByteReader in) {
      Sections.read(
          in,
          Map.of(
              FILES,
                  body -> {
                    catalog = FileRef.read(body);
                    notes = FileRef.read(body);
                  },
              LIMITS, body -> limits = Limits.read(body),
              INVENTORY, body -> inventory = Inventory.read(body),
              TIERS, body -> tiers = TierIndex.read(body),
              SEALED_AT, body -> sealedAtSecond = body.getAtMost(Snapshot.END_OF_TIME_SECOND)));
      return new Checkpoint(limits, catalog, notes, inventory, tiers, sealedAtSecond);
    }
  }
}
