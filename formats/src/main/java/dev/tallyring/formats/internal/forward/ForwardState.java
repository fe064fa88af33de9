package dev.tallyring.formats.internal.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.internal.remote.WireBuffer;
import dev.tallyring.formats.internal.sample.Totals;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How far a receiver has taken a store, and the totals that it was given. This class owns the
 * layout of the records in the {@link StateFile}; each holds the position, and some or all totals.
 */
final class ForwardState {
  static final long NOT_STARTED = -1;

  /** The selector's text; empty for all metrics. */
  String selector = "";

  /** The receiver has all before this second. */
  long cursorSecond = NOT_STARTED;

  /** The end of the window that is being sent; no later than the cursor if none is. */
  long windowEndSecond;

  /** Of that window, the receiver has the samples before this second. */
  long batchFirstSecond;

  /** And it may have those up to this one. */
  long batchLastSecond;

  final Map<SentFamily.Id, SentFamily> families = new LinkedHashMap<>();

  SentFamily family(SentFamily.Id id) {
    return families.computeIfAbsent(id, SentFamily::new);
  }

  boolean isSending() {
    return cursorSecond != NOT_STARTED && windowEndSecond > cursorSecond;
  }

  boolean hasChanges() {
    return families.values().stream().anyMatch(family -> !family.unsaved.isEmpty());
  }

  /** A record of the position alone. */
  WireBuffer position() {
    WireBuffer out = new WireBuffer();
    out.text(selector);
    out.varint(cursorSecond);
    out.varint(windowEndSecond);
    out.varint(batchFirstSecond);
    out.varint(batchLastSecond);
    return out;
  }

  /** A record of the position and of the totals that changed since the last such record. */
  WireBuffer changes() {
    WireBuffer out = position();
    families.values().forEach(family -> write(family, family.unsaved, out));
    return out;
  }

  /** A record that needs no other. */
  WireBuffer everything() {
    WireBuffer out = position();
    families.values().forEach(family -> write(family, family.byKey.values(), out));
    return out;
  }

  /** Applies a record, whose bytes are in little-endian order. */
  void read(ByteBuffer in) {
    selector = text(in);
    cursorSecond = varint(in);
    windowEndSecond = varint(in);
    batchFirstSecond = varint(in);
    batchLastSecond = varint(in);
    while (in.hasRemaining()) {
      SentFamily family = family(new SentFamily.Id(text(in), text(in)));
      for (long left = varint(in); left > 0; left--) {
        SentTotal total = new SentTotal(in.getLong());
        total.schedule.sampledSecond = secondNearCursor(in);
        total.schedule.increaseSecond = secondNearCursor(in);
        read(total.totals, in);
        read(total.gone, in);
        family.byKey.put(total.key, total);
      }
    }
  }

  private void write(SentFamily family, Collection<SentTotal> totals, WireBuffer out) {
    if (totals.isEmpty()) {
      return;
    }
    out.text(family.id.metric());
    out.text(family.id.layout());
    out.varint(totals.size());
    for (SentTotal total : totals) {
      out.fixed(total.key, Long.BYTES);
      writeNearCursor(total.schedule.sampledSecond, out);
      writeNearCursor(total.schedule.increaseSecond, out);
      write(total.totals, out);
      write(total.gone, out);
    }
    family.unsaved.clear();
  }

  /** Each slot that has a count, from 1, and its count; then 0, and the bits of the sum. */
  private static void write(Totals totals, WireBuffer out) {
    for (int slot = totals.slots() - 1; slot >= 0; slot--) {
      if (totals.count(slot) != 0) {
        out.varint(slot + 1);
        out.varint(totals.count(slot));
      }
    }
    out.varint(0);
    out.varint(Double.doubleToLongBits(totals.sampleSum));
  }

  private static void read(Totals totals, ByteBuffer in) {
    for (int slot = (int) varint(in); slot > 0; slot = (int) varint(in)) {
      totals.add(slot - 1, varint(in));
    }
    totals.sampleSum = Double.longBitsToDouble(varint(in));
  }

  /** The distance from the cursor, with its sign in the lowest bit. */
  private void writeNearCursor(long second, WireBuffer out) {
    long distance = second - cursorSecond;
    out.varint((distance << 1) ^ (distance >> 63));
  }

  private long secondNearCursor(ByteBuffer in) {
    long folded = varint(in);
    return cursorSecond + ((folded >>> 1) ^ -(folded & 1));
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[(int) varint(in)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}
