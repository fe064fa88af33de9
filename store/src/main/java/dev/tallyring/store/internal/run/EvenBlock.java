package dev.tallyring.store.internal.run;

import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.table.Shape;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Block} with one series and a row for every bucket, as steady traffic gives. A row's
 * place follows from its time, so a read need not decode the rows around those that it wants.
 */
record EvenBlock(long key, long startSecond, int rows, Tier tier) {
  /** Reads the columns that say where a block's rows are. Null if it is not even. */
  static @Nullable EvenBlock read(ByteReader in, Shape shape, Tier tier) {
    Block block = Block.readHeader(in);
    if (block.layout() == Block.Layout.SPARSE) {
      return null;
    }
    Long metric = Columns.getProgression(in, 0);
    Long series = metric == null ? null : Columns.getProgression(in, 0);
    Long start = series == null ? null : Columns.getProgression(in, 1);
    if (metric == null || series == null || start == null) {
      return null;
    }
    if (shape == Shape.LEVELS && !Long.valueOf(1).equals(Columns.getProgression(in, 0))) {
      return null;
    }
    return new EvenBlock(metric << 32 | series, start * tier.bucketSeconds(), block.rows(), tier);
  }

  long endSecond() {
    return startSecond + (long) rows * tier.bucketSeconds();
  }

  /** How many rows end at or before {@code second}. */
  int rowsBefore(long second) {
    return (int) (Math.max(0, Math.min(second, endSecond()) - startSecond) / tier.bucketSeconds());
  }
}
