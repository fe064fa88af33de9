package dev.tallyring.store.internal.run;

import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The roll-ups that a run has for one metric. A <i>roll-up</i> is the rows of the sum of all series
 * that share a value of a label. It is made while the seconds are there, so its peaks stay exact
 * when they have gone; and it is one column to read, in place of thousands.
 *
 * <p>A roll-up is not named by its value, but by one of its series. A {@link SeriesColumn} that has
 * all series of some values of the label either has that series, and then all others of the roll-up
 * too, or none of them. So roll-ups take a few bytes each, need no ids in the catalog, and serve a
 * pattern as they do a single value.
 *
 * <p>Roll-ups stand in for a column only if they have as many series as it has in the run.
 *
 * <p>For example, the series 3 and 5 have status 503, and 4 has status 200. The label "status" then
 * has two values: (member 3, id {@code FIRST_ID + 1}) and (member 4, id 4). The column {3, 5} of
 * "status" has the member 3 and not 4, so it reads the rows of {@code FIRST_ID + 1}.
 *
 * @param series how many of the metric's series have rows in the run
 * @param seriesOmitted whether those rows are left out, and only total and roll-ups are there
 */
public record RollUps(int series, boolean seriesOmitted, List<Label> labels) {
  /** Roll-ups have ids from this one on, which is above those of all series. */
  public static final int FIRST_ID = 1 << 29;

  /** In a segment, the first of them is the total of all series. */
  public static final int TOTAL_ID = FIRST_ID;

  /** A label with more values than this in a segment gets no new roll-ups there. */
  public static final int MAX_VALUES = 100;

  /** The roll-ups of one label. Some of its values may have none. */
  public record Label(String name, List<Value> values) {}

  /**
   * The roll-up of one value.
   *
   * @param member one of the series that have the value
   * @param members how many there are
   * @param id whose rows are their sum: those of a roll-up, or of the only member
   */
  public record Value(int member, int members, int id) {}

  /**
   * The fewer ids whose rows add up to those of a column, or null if its series must be read.
   *
   * @param stored the series that have rows in the run
   */
  public @Nullable RoaringBitmap standInsFor(SeriesColumn column, RoaringBitmap stored) {
    RoaringBitmap wanted = column.only();
    if (wanted == null) {
      return null;
    }
    Label label = label(column.label());
    RoaringBitmap ids = null;
    int members = 0;
    if (label != null) {
      ids = new RoaringBitmap();
      int covered = 0;
      for (Value value : label.values()) {
        covered += value.members();
        if (wanted.contains(value.member())) {
          ids.add(value.id());
          members += value.members();
        }
      }
      if (covered == series && members < series) {
        return ids; // Every series is in one of them, so the column can have no other.
      }
    } else if (column.size() < series) {
      return null;
    }
    int present = RoaringBitmap.andCardinality(wanted, stored);
    if (present == series) {
      return RoaringBitmap.bitmapOf(TOTAL_ID);
    }
    return present == members ? ids : null;
  }

  /** The roll-ups of a label, if it has any. */
  public @Nullable Label label(@Nullable String name) {
    for (int i = 0; i < labels.size(); i++) {
      if (labels.get(i).name().equals(name)) {
        return labels.get(i);
      }
    }
    return null;
  }

  public static RollUps read(ByteReader in) {
    int series = (int) in.getAtMost(FIRST_ID);
    boolean seriesOmitted = in.getAtMost(1) == 1;
    List<Label> labels = new ArrayList<>();
    while (in.hasMore()) {
      String name = in.getText();
      List<Value> values = new ArrayList<>();
      for (int count = in.getCount(); count > 0; count--) {
        int member = (int) in.getAtMost(FIRST_ID - 1);
        int members = (int) in.getAtMost(series);
        int code = (int) in.getAtMost(FIRST_ID);
        values.add(new Value(member, members, code == 0 ? member : FIRST_ID + code - 1));
      }
      labels.add(new Label(name, values));
    }
    return new RollUps(series, seriesOmitted, labels);
  }

  public byte[] toBytes() {
    ByteWriter out = new ByteWriter().putVarint(series).putVarint(seriesOmitted ? 1 : 0);
    for (Label label : labels) {
      out.putText(label.name()).putVarint(label.values().size());
      for (Value value : label.values()) {
        out.putVarint(value.member()).putVarint(value.members());
        out.putVarint(value.id() == value.member() ? 0 : value.id() - FIRST_ID + 1);
      }
    }
    return out.toArray();
  }
}
