package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a reader found in one record: ranges of the chunk's buffer, in numbered slots. One row is
 * filled again and again, so reading makes no objects.
 */
public final class ParsedRow {
  /** What a record turned out to be. */
  public enum Type {
    /** Data, which is in the slots. */
    DATA,
    /** An empty line, a comment, or punctuation between records. */
    NOTHING,
    /** A line of a log that belongs to the one before. */
    CONTINUATION,
    /** Such a line that has a time in it, and so may be an entry of an unknown form. */
    DATED_CONTINUATION
  }

  private static final int ABSENT = -1;
  private static final Type[] TYPES = Type.values();

  private final int fixedSlots;
  int[] bounds;
  private int slots;
  private int scratch;
  private int extraLines;
  private int textValues;
  private int continuations;
  private int datedContinuations;
  private boolean foreign;
  private long repeatedSlots;
  private byte type;
  private @Nullable String fault;

  /** A row with so many slots at least. */
  public ParsedRow(int fixedSlots) {
    this.fixedSlots = fixedSlots;
    this.bounds = new int[2 * fixedSlots + 16];
  }

  /** Empties the row for a record of a chunk whose text ends at {@code limit}. */
  public void clear(int limit) {
    for (int slot = 0; slot < fixedSlots; slot++) {
      bounds[2 * slot] = ABSENT;
    }
    slots = fixedSlots;
    scratch = limit + Ascii.PADDING;
    extraLines = 0;
    textValues = 0;
    continuations = 0;
    datedContinuations = 0;
    foreign = false;
    repeatedSlots = 0;
    type = 0;
    fault = null;
  }

  /** What the record is, unless it has a {@link #fault}. */
  public Type type() {
    return TYPES[type];
  }

  /** Whether the record is data, and well formed. */
  public boolean isData() {
    return type == 0 && fault == null;
  }

  /** Whether it is also one line, and all its texts are in the chunk as they stand. */
  boolean isPlain(int limit) {
    return isData() && extraLines == 0 && !foreign && scratch == limit + Ascii.PADDING;
  }

  /** Why the record is malformed, if it is. */
  public @Nullable String fault() {
    return fault;
  }

  /** How many line feeds the reader passed. */
  public int lines() {
    return 1 + extraLines;
  }

  /** How many values the reader left out because they are text. */
  public int textValues() {
    return textValues;
  }

  /** How many further lines were taken as part of the entry. */
  public int continuations() {
    return continuations;
  }

  /** How many of those had a time in them. */
  public int datedContinuations() {
    return datedContinuations;
  }

  /** Whether the line inside a wrapper was not in the format of the others. */
  public boolean isForeign() {
    return foreign;
  }

  /** Says that it was not. */
  public void markForeign() {
    foreign = true;
  }

  /** Whether a later line of the entry has another text for a slot. Only the first 64 can tell. */
  public boolean isRepeated(int slot) {
    return slot < Long.SIZE && (repeatedSlots & (1L << slot)) != 0;
  }

  /** Says that one has. */
  public void markRepeated(int slot) {
    repeatedSlots |= (slot >= 0 && slot < Long.SIZE) ? 1L << slot : 0;
  }

  /** Takes a further line as part of the entry. */
  public void absorb(Type line) {
    extraLines++;
    continuations += line == Type.NOTHING ? 0 : 1;
    datedContinuations += line == Type.DATED_CONTINUATION ? 1 : 0;
  }

  /** Fills the slots that another row has. */
  public void copySlots(ParsedRow other) {
    for (int slot = 0; slot < fixedSlots; slot++) {
      if (other.has(slot)) {
        set(slot, other.from(slot), other.to(slot));
      }
    }
  }

  /** How many slots there are. */
  public int slots() {
    return slots;
  }

  /** Whether the record has a slot's field, even if that is empty. */
  public boolean has(int slot) {
    return bounds[2 * slot] != ABSENT;
  }

  /** Where the text of a slot that the record has starts. */
  public int from(int slot) {
    return bounds[2 * slot];
  }

  /** Where that text ends. */
  public int to(int slot) {
    return bounds[2 * slot + 1];
  }

  /** Takes the blanks off both ends of a slot that the record has. */
  public void trim(byte[] bytes, int slot) {
    int from = Ascii.skipBlanks(bytes, from(slot), to(slot));
    set(slot, from, Ascii.trimEnd(bytes, from, to(slot)));
  }

  /** The text of a slot, which is empty if the record lacks it. */
  public String text(byte[] bytes, int slot) {
    return has(slot) ? Texts.decode(bytes, from(slot), to(slot)) : "";
  }

  /** Whether that text was UTF-8. */
  public boolean isUtf8(byte[] bytes, int slot) {
    return !has(slot) || Texts.isUtf8(bytes, from(slot), to(slot));
  }

  /** Fills a slot. A negative one stands for a field that nobody wants. */
  public void set(int slot, int from, int to) {
    if (slot >= 0) {
      bounds[2 * slot] = from;
      bounds[2 * slot + 1] = to;
    }
  }

  /** Fills a slot with text that the record does not have as such. */
  public void set(byte[] bytes, int slot, String ascii) {
    int from = scratch;
    for (int i = 0; slot >= 0 && i < ascii.length(); i++) {
      put(bytes, ascii.charAt(i));
    }
    set(slot, from, scratch);
  }

  public void unset(int slot) {
    set(slot, ABSENT, ABSENT);
  }

  /** Fills a further slot. */
  public void add(int from, int to) {
    if (2 * slots == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    set(slots++, from, to);
  }

  /** Where {@link #put} writes next. */
  public int scratch() {
    return scratch;
  }

  /** Takes so many bytes of the room, which the caller has filled. */
  public void reserve(int count) {
    scratch += count;
  }

  /** Appends to the room after the chunk's text. */
  public void put(byte[] bytes, int b) {
    bytes[scratch++] = (byte) b;
  }

  public void lines(int count) {
    extraLines = count - 1;
  }

  public void countTextValue() {
    textValues++;
  }

  public void passOver(Type line) {
    type = (byte) line.ordinal();
  }

  /** Each of these two returns {@code next}, for the reader to return in turn. */
  public int nothing(int next) {
    passOver(Type.NOTHING);
    return next;
  }

  public int fail(String problem, int next) {
    fault = problem;
    return next;
  }
}
