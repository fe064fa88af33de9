package dev.tallyring.store.internal.state;

import dev.tallyring.store.DamageException;
import dev.tallyring.store.Findings;
import dev.tallyring.store.Store;
import dev.tallyring.store.internal.catalog.Catalog;
import dev.tallyring.store.internal.catalog.HeapSeriesIndex;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.IoFailures;
import dev.tallyring.store.internal.tiers.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads every byte of a store, and lists the files that are not as they were written. */
public final class Verifier {
  private final List<DamageException> damage = new ArrayList<>();
  private int files = 1;
  private long bytes;

  private Verifier() {}

  /** As {@link Store#verify}. */
  public static Findings run(Disk disk) {
    Verifier verifier = new Verifier();
    try {
      Contents contents = Contents.read(disk, null);
      try {
        verifier.check(contents);
      } finally {
        contents.release();
      }
    } catch (DamageException e) {
      verifier.damage.add(e);
    } catch (IOException e) {
      throw IoFailures.of("read the store", disk.pathOf(""), e);
    }
    return new Findings(verifier.files, verifier.bytes, List.copyOf(verifier.damage), List.of());
  }

  private void check(Contents contents) {
    Checkpoint checkpoint = contents.checkpoint();
    Catalog catalog = new Catalog(new HeapSeriesIndex());
    if (checkpoint.catalog().exists()) {
      check(
          checkpoint.catalog().bytes(),
          () -> {
            contents.readCatalog(0, catalog);
            catalog.verify();
          });
    }
    boolean hasCatalog = damage.isEmpty();
    if (checkpoint.notes().exists()) {
      check(checkpoint.notes().bytes(), contents::notes);
    }
    for (Segment segment : contents.rings().segments()) {
      check(
          segment.ref().bytes(),
          () -> {
            segment.verify();
            if (hasCatalog && !catalog.defines(segment.ids())) {
              throw segment.bytes().damage(0, "it holds rows of an unknown series");
            }
          });
    }
    for (JournalRef ref : contents.manifest().journals()) {
      JournalReader journal = new JournalReader(contents.file(ref.fileName()), ref.number());
      check(0, () -> journal.readOn(catalog));
      bytes += journal.tail().bytes();
    }
  }

  private void check(long fileBytes, Runnable read) {
    files++;
    bytes += fileBytes;
    try {
      read.run();
    } catch (DamageException e) {
      damage.add(e);
    }
  }
}
