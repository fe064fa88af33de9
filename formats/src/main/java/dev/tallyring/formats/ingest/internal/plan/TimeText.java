package dev.tallyring.formats.ingest.internal.plan;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;

/** The text of a row's time: one slot as it is, or several put together. For one thread. */
final class TimeText {
  private static final int MAX_PART_BYTES = 64;
  private static final String CALENDAR_MARKS = "-- ::";
  private static final byte[] MIDNIGHT = {' ', '0', '0', ':', '0', '0'};

  private final int[] slots;
  private final TimeColumn.Joint joint;
  private final byte[] joined;
  private int from;
  private int to;

  TimeText(int[] slots, TimeColumn.Joint joint) {
    this.slots = slots;
    this.joint = joint;
    this.joined = new byte[slots.length * (MAX_PART_BYTES + 8) + Ascii.PADDING];
  }

  /** Finds the text, which is empty if the row has none, and returns the array that it is in. */
  byte[] find(byte[] bytes, ParsedRow row) {
    if (slot() < 0) {
      return join(bytes, row);
    }
    select(bytes, row, slots[0]);
    return bytes;
  }

  /** The slot of a time that is one field as it stands, or -1. */
  int slot() {
    return slots.length == 1 && joint != TimeColumn.Joint.RANGE_START ? slots[0] : -1;
  }

  int from() {
    return from;
  }

  int to() {
    return to;
  }

  private void select(byte[] bytes, ParsedRow row, int slot) {
    if (row.has(slot)) {
      from = Ascii.skipBlanks(bytes, row.from(slot), row.to(slot));
      to = Ascii.trimEnd(bytes, from, row.to(slot));
    } else {
      from = 0;
      to = 0;
    }
  }

  private byte[] join(byte[] bytes, ParsedRow row) {
    int length = 0;
    for (int part = 0; part < slots.length; part++) {
      select(bytes, row, slots[part]);
      if (from == to) {
        return joined;
      }
      to = Math.min(to, from + MAX_PART_BYTES);
      if (part > 0) {
        joined[length++] = (byte) markBefore(part);
      }
      length = append(bytes, part, length);
    }
    from = 0;
    to = length;
    return joined;
  }

  private char markBefore(int part) {
    return switch (joint) {
      case CALENDAR -> CALENDAR_MARKS.charAt(part - 1);
      case CLOCK_PARTS -> part == 1 ? ' ' : ':';
      case ORDINAL -> part == 1 ? '-' : part == 2 ? ' ' : ':';
      default -> ' ';
    };
  }

  /** Copies a part, with zeros before a number that has fewer digits. */
  private int padded(byte[] bytes, int digits, int start) {
    int at = start;
    for (int length = to - from; length < digits; length++) {
      joined[at++] = '0';
    }
    return copy(bytes, to, at);
  }

  private int append(byte[] bytes, int part, int at) {
    boolean number = part > 0 && Ascii.skipDigits(bytes, from, to) == to;
    boolean last = part == slots.length - 1;
    return switch (joint) {
      case SPACES -> copy(bytes, to, at);
      case RANGE_START -> copy(bytes, last ? rangeStartEnd(bytes) : to, at);
      case AFTER_MIDNIGHT -> copy(bytes, part == 0 ? dateEnd(bytes) : to, at);
      case HOUR, HOUR_MINUTE, HOUR_MINUTE_SECOND -> {
        int pairs =
            joint == TimeColumn.Joint.HOUR ? 1 : joint == TimeColumn.Joint.HOUR_MINUTE ? 2 : 3;
        yield number ? clock(bytes, pairs, at) : copy(bytes, part == 0 ? dateEnd(bytes) : to, at);
      }
      case CLOCK_PARTS -> part == 0 ? copy(bytes, dateEnd(bytes), at) : padded(bytes, 2, at);
      case ORDINAL -> {
        int end =
            number && last && part == 2
                ? clock(bytes, 1, at)
                : padded(bytes, part == 1 ? 3 : 2, at);
        yield last && part == 1 ? midnight(end) : end;
      }
      case CALENDAR ->
          number && last && part == 3 ? clock(bytes, 1, at) : padded(bytes, number ? 2 : 0, at);
    };
  }

  /** A day of the year is a date only with a time of day after it. */
  private int midnight(int at) {
    System.arraycopy(MIDNIGHT, 0, joined, at, MIDNIGHT.length);
    return at + MIDNIGHT.length;
  }

  private int rangeStartEnd(byte[] bytes) {
    int colon = Ascii.find(bytes, from, to, Ascii.repeat(':'));
    return Ascii.trimEnd(bytes, from, Ascii.find(bytes, colon, to, Ascii.repeat('-')));
  }

  /** Where a date ends that may be followed by a time of day. */
  private int dateEnd(byte[] bytes) {
    int end = Ascii.find(bytes, from, to, Ascii.repeat(':'));
    while (end < to && end > from && bytes[end] != ' ' && bytes[end] != 'T') {
      end--;
    }
    return end;
  }

  /** Writes a number as so many pairs of digits with colons between, and at least as hh:mm. */
  private int clock(byte[] bytes, int pairs, int start) {
    if (to - from > 2 * pairs) {
      return copy(bytes, to, start);
    }
    int at = start;
    for (int digit = 0; digit < Math.max(4, 2 * pairs); digit++) {
      if (digit > 0 && digit % 2 == 0) {
        joined[at++] = ':';
      }
      int source = to - 2 * pairs + digit;
      joined[at++] = source >= from && source < to ? bytes[source] : (byte) '0';
    }
    return at;
  }

  private int copy(byte[] bytes, int end, int at) {
    System.arraycopy(bytes, from, joined, at, end - from);
    return at + end - from;
  }
}
