package dev.tallyring.store.internal.run;

import dev.tallyring.store.Detail;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.run.Columns.Slice;
import dev.tallyring.store.internal.table.SampleBins;
import dev.tallyring.store.internal.table.Shape;
import dev.tallyring.store.internal.table.Table;

/**
 * The header of a block, and its decoding. A block is the header, columns in one of the layouts,
 * for samples their {@linkplain BinCodec bins}, and a checksum. {@link BlockEncoder} writes it.
 *
 * @param rows how many rows it has
 */
record Block(Layout layout, int rows) {
  /** An hour of seconds just fits seven blocks. With 512 it would need an eighth for 16 rows. */
  static final int MAX_ROWS = 515;

  /** The header is one number: the layout's ordinal times this, plus the rows. */
  private static final int LAYOUT_UNIT = 1_024;

  private static final Layout[] LAYOUTS = Layout.values();

  /** Files name a layout by its ordinal, so only add to them. */
  enum Layout {
    /** {@link PlainLayout} without histograms: the only one in format 1. */
    PLAIN,
    /** {@link PlainLayout} with histograms. */
    PLAIN_BINNED,
    /** {@link SparseLayout}. */
    SPARSE
  }

  /** Summaries are wide and a query wants few of them, so they come in smaller blocks. */
  static int rowsFor(Tier tier) {
    return tier == Tier.SECOND ? MAX_ROWS : MAX_ROWS / 4;
  }

  static Block readHeader(ByteReader in) {
    int header = (int) in.getAtMost(LAYOUTS.length * LAYOUT_UNIT - 1);
    int rows = header % LAYOUT_UNIT;
    if (rows == 0 || rows > MAX_ROWS) {
      throw in.damage("a block has an impossible number of rows");
    }
    return new Block(LAYOUTS[header / LAYOUT_UNIT], rows);
  }

  void writeHeader(ByteWriter out) {
    out.putVarint((long) layout.ordinal() * LAYOUT_UNIT + rows);
  }

  /**
   * Replaces the rows of {@code into} by those of the block, after its header.
   *
   * @param wanted the rows that are needed. All are decoded unless a part can be.
   */
  void decode(ByteReader in, Tier tier, Detail detail, Slice wanted, Table into) {
    Shape shape = into.shape();
    boolean hasBins = shape == Shape.SAMPLES && layout != Layout.PLAIN;
    boolean readsBins = hasBins && detail == Detail.HISTOGRAMS;
    Slice slice = readsBins || layout == Layout.SPARSE ? Slice.all(rows) : wanted;
    int columns = shape.columnsToDecode(readsBins || shape != Shape.SAMPLES ? detail : Detail.SUMS);
    into.clear();
    into.grow(slice.rows());
    if (layout == Layout.SPARSE) {
      SparseLayout.decode(in, tier, columns, into);
    } else {
      PlainLayout.decode(in, tier, columns, slice, into);
    }
    if (readsBins) {
      BinCodec.decode(in, into);
    } else if (shape == Shape.SAMPLES) {
      SampleBins.dropAll(
          into, detail == Detail.HISTOGRAMS ? SampleBins.FORMAT_1 : SampleBins.NOT_READ);
    }
  }
}
