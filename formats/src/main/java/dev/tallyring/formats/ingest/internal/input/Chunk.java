package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.Arrays;

/**
 * A stretch of whole records, in a buffer that one thread fills again and again. The text starts at
 * index 0 and is followed by line feeds, so that no scan runs off its end. After those comes room
 * for two copies of the longest record, where readers put text that they have unescaped.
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
  Content content = Content.RECORDS;

  /** A chunk with a copy of some text, which is at {@code from} in its source. */
  public static Chunk copyOf(byte[] text, int from, int to) {
    Chunk chunk = new Chunk();
    chunk.reserve(to - from);
    System.arraycopy(text, from, chunk.bytes, 0, to - from);
    chunk.seal(Content.RECORDS, from, to - from);
    return chunk;
  }

  void reserve(int textBytes) {
    int needed = 3 * (textBytes + 2 * Ascii.PADDING);
    if (bytes.length < needed) {
      bytes = Arrays.copyOf(bytes, needed);
    }
  }

  void seal(Content content, long offset, int length) {
    this.content = content;
    this.offset = offset;
    this.length = length;
    Arrays.fill(bytes, length, length + Ascii.PADDING, (byte) '\n');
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
