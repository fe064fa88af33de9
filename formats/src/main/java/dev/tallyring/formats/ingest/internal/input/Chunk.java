package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.Arrays;

/**
 * A stretch of whole records, in a buffer that one thread fills again and again. The text starts at
 * index 0 and is followed by line feeds, so that no scan runs off its end. After those comes room
 * for four copies of the longest record, where readers put text that they have unescaped.
 *
 * <p>A crash or a truncation leaves runs of zero bytes in a log. They stay in the text, so that
 * offsets hold, but a run ends the line that it interrupts, and is skipped between records.
 */
public final class Chunk {
  /** What a chunk holds. */
  public enum Content {
    /** Whole records. */
    RECORDS,
    /** What follows the last whole record of the text: often a line without a line end. */
    TAIL,
    /** Nothing: it stands for one line that is past the limit. */
    TOO_LONG
  }

  byte[] bytes = new byte[0];
  int length;
  long offset;
  long sequence;
  long rawEnd;
  private boolean searched;
  private boolean hasZeros;
  Content content = Content.RECORDS;

  /** A chunk with a copy of some text, which is at {@code from} in its source. */
  public static Chunk copyOf(byte[] text, int from, int to) {
    Chunk chunk = new Chunk();
    chunk.reserve(to - from);
    System.arraycopy(text, from, chunk.bytes, 0, to - from);
    chunk.seal(Content.RECORDS, from, to - from);
    chunk.searched = true; // Samples come from text whose zeros have been dealt with.
    return chunk;
  }

  void reserve(int textBytes) {
    int needed = 5 * (textBytes + 2 * Ascii.PADDING);
    if (bytes.length < needed) {
      bytes = Arrays.copyOf(bytes, needed);
    }
  }

  void seal(Content content, long offset, int length) {
    this.content = content;
    this.offset = offset;
    this.length = length;
    searched = false;
    hasZeros = false;
    Arrays.fill(bytes, length, length + Ascii.PADDING, (byte) '\n');
  }

  /**
   * Makes each run of zeros that interrupts a line start with a line feed. It must precede any
   * reading that could pass over a zero, and searches only once.
   */
  public void endLinesAtZeros() {
    if (searched) {
      return;
    }
    searched = true;
    int at = Ascii.findRare(bytes, 0, length, 0);
    while (at < length) {
      int end = Ascii.skipZeros(bytes, at, length);
      if (isRunOfZeros(bytes, at, end)) {
        hasZeros = true;
        if (at > 0 && bytes[at - 1] != '\n') {
          // If the line was whole, its own end moves up.
          bytes[end] = end < length && bytes[end] == '\n' ? 0 : bytes[end];
          bytes[at] = '\n';
        }
      }
      at = Ascii.findRare(bytes, end + 1, length, 0);
    }
  }

  /** Within a line, a few zeros are more likely a part of its text. */
  static boolean isRunOfZeros(byte[] bytes, int from, int to) {
    return to - from >= 4 || from == 0 || bytes[from - 1] == '\n';
  }

  /** Whether some record starts after a run of zeros. */
  public boolean hasZeros() {
    return hasZeros;
  }

  /** Where the record starts that comes next at a position. */
  public int skipZeros(int at) {
    return hasZeros ? Ascii.skipZeros(bytes, at, length) : at;
  }

  /** The buffer. */
  public byte[] bytes() {
    return bytes;
  }

  /** How many bytes of the buffer are text. */
  public int length() {
    return length;
  }

  /** Where the chunk starts in the whole text. */
  public long offset() {
    return offset;
  }

  /** How many chunks came before this one. */
  public long sequence() {
    return sequence;
  }

  /** What the chunk holds. */
  public Content content() {
    return content;
  }

  /** How many of the input's own bytes had been read when the chunk was filled. */
  public long rawEnd() {
    return rawEnd;
  }
}
