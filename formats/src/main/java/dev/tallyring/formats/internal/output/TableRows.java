package dev.tallyring.formats.internal.output;

import dev.tallyring.query.Exactness;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An aligned table. Rows are held back a page at a time, so that their columns can be measured. */
final class TableRows implements RowWriter {
  private static final int PAGE_ROWS = 2_000;

  private final Output out;
  private final TableLayout layout;
  private final List<List<@Nullable Object>> page = new ArrayList<>();
  private final Set<Exactness> seen = EnumSet.of(Exactness.EXACT);
  private final List<Exactness> unexplained = new ArrayList<>();

  TableRows(Output out, TableLayout layout) {
    this.out = out;
    this.layout = layout;
  }

  @Override
  public void add(List<? extends @Nullable Object> cells) {
    page.add(new ArrayList<>(cells));
    if (cells.get(cells.size() - 1) instanceof Exactness exactness && seen.add(exactness)) {
      unexplained.add(exactness);
    }
    if (page.size() >= PAGE_ROWS) {
      writePage(false);
    }
  }

  @Override
  public void flush() {
    writePage(false);
    explain();
    out.flush();
  }

  @Override
  public void finish() {
    writePage(true);
    explain();
  }

  private void writePage(boolean last) {
    layout.lines(page, last).forEach(out::line);
    page.clear();
  }

  private void explain() {
    for (Exactness exactness : unexplained) {
      layout.wrap(Reasons.footnote(exactness)).forEach(out::line);
    }
    unexplained.clear();
  }
}
