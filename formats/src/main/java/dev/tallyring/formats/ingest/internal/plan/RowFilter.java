package dev.tallyring.formats.ingest.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.record.TextCache;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BoundedMatcher;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests rows against all conditions of an import. For one thread. */
public final class RowFilter {
  private final Check[] checks;

  /** A filter of rows that have the field of each condition in the slot with its index. */
  RowFilter(List<FieldFilter> filters, int[] slots) {
    checks = new Check[slots.length];
    Arrays.setAll(checks, i -> new Check(filters.get(i), slots[i]));
  }

  /** Whether there is any condition. */
  public boolean isActive() {
    return checks.length > 0;
  }

  /** Whether a record is to be stored. */
  public boolean accepts(byte[] bytes, ParsedRow row) {
    for (Check check : checks) {
      if (!check.accepts(bytes, row)) {
        return false;
      }
    }
    return true;
  }

  /** The same for each record of a run. */
  public void acceptAll(byte[] bytes, RowRun run, boolean[] accepted) {
    Arrays.fill(accepted, 0, run.count(), true);
    for (Check check : checks) {
      for (int i = 0; i < run.count(); i++) {
        accepted[i] =
            accepted[i] && check.accepts(bytes, run.from(i, check.slot), run.to(i, check.slot));
      }
    }
  }

  /**
   * Whether a malformed record, which is in a range, is certainly not one to be stored: a field of
   * it was read and fails, or a text that it would need is nowhere in it.
   */
  public boolean rulesOut(byte[] bytes, int from, int to, ParsedRow row) {
    for (Check check : checks) {
      boolean needsText = check.matcher == null && !check.filter.negated();
      if (row.has(check.slot)
          ? !check.accepts(bytes, row)
          : needsText && !Ascii.contains(bytes, from, to, check.text)) {
        return true;
      }
    }
    return false;
  }

  private static final class Check {
    final FieldFilter filter;
    final int slot;
    final byte[] text;
    final boolean isAscii;
    final @Nullable BoundedMatcher matcher;

    /** Fields have few values as a rule, and looking one up is quicker than matching it. */
    final TextCache<Boolean> verdicts = new TextCache<>();

    Check(FieldFilter filter, int slot) {
      this.filter = filter;
      this.slot = slot;
      this.text = filter.text().getBytes(UTF_8);
      this.isAscii = text.length == filter.text().length();
      this.matcher =
          filter.pattern() == null ? null : new BoundedMatcher(filter.pattern(), filter.text());
    }

    boolean accepts(byte[] bytes, ParsedRow row) {
      return row.has(slot) ? accepts(bytes, row.from(slot), row.to(slot)) : accepts(bytes, 0, 0);
    }

    boolean accepts(byte[] bytes, int start, int end) {
      int from = Ascii.skipBlanks(bytes, start, end);
      int to = Ascii.trimEnd(bytes, from, end);
      if (matcher == null && isAscii) {
        return filter.negated()
            != (to - from == text.length && Arrays.equals(bytes, from, to, text, 0, text.length));
      }
      verdicts.clearKey();
      verdicts.append(bytes, from, to);
      Boolean matches = verdicts.get();
      if (matches == null) {
        matches =
            matcher == null
                ? Texts.decode(bytes, from, to).equals(filter.text())
                : matcher.matches(bytes, from, to);
        verdicts.put(matches);
      }
      return filter.negated() != matches;
    }
  }
}
