package dev.tallyring.formats.ingest.internal.input;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * One pass over a text, cut into chunks of whole records. Threads take turns to fill a chunk of
 * their own, which is then still in their core's cache when they parse it.
 */
public final class Chunker implements Closeable {
  /** The longest record, without its line end. */
  public static final int MAX_RECORD_BYTES = 1 << 20;

  /** What is said of a longer one. */
  public static final String TOO_LONG =
      "The line is longer than 1 MB, which is the limit, or has a quote that is not closed.";

  /** A chunk size that suits a core's cache. */
  public static final int CHUNK_BYTES = 1 << 18;

  private static final int MAX_BUFFERED_BYTES = MAX_RECORD_BYTES + "\r\n".length();

  private final Input.Pass pass;
  private final InputStream text;
  private final Framing framing;
  private final int chunkBytes;
  private final Source source;
  private Fingerprint.Builder fingerprint = new Fingerprint.Builder();
  private byte[] carried = new byte[0];
  private int carriedLength;
  private int tailBytes;
  private long pendingZeros;
  private long offset;
  private long sequence;
  private boolean ended;
  private boolean insideDroppedLine;

  /** Starts a pass, in chunks of about {@code chunkBytes}. */
  public Chunker(Source source, Framing framing, int chunkBytes) throws IOException {
    this.source = source;
    this.pass = source.input().newPass();
    this.text = source.open(pass);
    this.framing = framing;
    this.chunkBytes = chunkBytes;
  }

  /**
   * Passes over the text up to an offset, or to its end. Only before the first chunk.
   *
   * @return the line feeds passed
   */
  public synchronized long skipTo(long target) throws IOException {
    byte[] block = new byte[(int) Math.max(0, Math.min(CHUNK_BYTES, target - offset))];
    long lines = 0;
    while (offset < target && !ended) {
      int wanted = (int) Math.min(block.length, target - offset);
      int count = text.readNBytes(block, 0, wanted);
      ended = count < wanted;
      lines += Ascii.countLines(block, 0, count);
      consume(block, count);
    }
    return lines;
  }

  /**
   * As {@link #skipTo}, for the end of the text that a bookmark has said the source starts with.
   */
  public synchronized long resume(Bookmark bookmark) throws IOException {
    fingerprint = bookmark.take();
    offset = fingerprint.length();
    text.skipNBytes(offset);
    return bookmark.lines();
  }

  /** Leaves a bookmark after the last chunk, which ends so many lines. */
  public synchronized void mark(Bookmark bookmark, long lines) throws IOException {
    if (tailBytes == 0) {
      bookmark.set(source, fingerprint, lines);
    }
  }

  /** Fills a chunk with what comes next, and tells whether anything did. */
  public synchronized boolean next(Chunk chunk) throws IOException {
    dropRestOfLine(chunk);
    int length = carriedLength;
    chunk.reserve(length);
    System.arraycopy(carried, 0, chunk.bytes, 0, length);
    int boundary;
    do {
      int size = Math.min(MAX_BUFFERED_BYTES, Math.max(chunkBytes, 2 * length));
      length = fill(chunk, length, size);
      length = withoutOuterZeros(chunk.bytes, length);
      boundary =
          ended
              ? framing.lastBoundaryAtEnd(chunk.bytes, length)
              : framing.lastBoundary(chunk.bytes, length);
    } while (boundary == 0 && !ended && length < MAX_BUFFERED_BYTES);

    if (boundary == 0 && length == MAX_BUFFERED_BYTES) {
      // A long run of zeros ends the line before it.
      int zero = Ascii.findRare(chunk.bytes, 0, length, 0);
      boundary =
          zero < length
                  && Chunk.isRunOfZeros(
                      chunk.bytes, zero, Ascii.skipZeros(chunk.bytes, zero, length))
              ? zero
              : 0;
    }
    long start = offset;
    if (boundary > 0) {
      consume(chunk.bytes, boundary);
      carry(chunk.bytes, boundary, length);
      chunk.seal(Chunk.Content.RECORDS, start, boundary);
    } else if (length == MAX_BUFFERED_BYTES) {
      dropLine(chunk, length);
      chunk.seal(Chunk.Content.TOO_LONG, start, 0);
    } else if (length > 0) {
      carry(chunk.bytes, 0, length);
      carriedLength = 0;
      chunk.seal(Chunk.Content.TAIL, start, length);
    } else {
      return false;
    }
    chunk.sequence = sequence++;
    chunk.rawEnd = pass.position();
    return true;
  }

  /** Makes so many bytes of the tail part of the fingerprint, since they have been counted. */
  public synchronized void keepTail(int length) {
    consume(carried, length);
    tailBytes = carried[length - 1] == '\n' ? 0 : length;
  }

  /**
   * Takes the zeros off the start of a buffer, and off the end of the text. Those at the end are no
   * part of the fingerprint, since a logger may have reserved that room for its next lines.
   */
  private int withoutOuterZeros(byte[] bytes, int filled) {
    int zeros = Ascii.skipZeros(bytes, 0, filled);
    int length = filled - zeros;
    if (zeros > 0) {
      System.arraycopy(bytes, zeros, bytes, 0, length);
      pendingZeros += zeros;
    }
    while (length > 0 && pendingZeros > 0) {
      int count = (int) Math.min(pendingZeros, 1 << 16);
      consume(new byte[count], count);
      pendingZeros -= count;
    }
    while (ended && length > 0 && bytes[length - 1] == 0) {
      length--;
    }
    return length;
  }

  private int fill(Chunk chunk, int length, int size) throws IOException {
    if (ended) {
      return length;
    }
    chunk.reserve(size);
    int filled = length + text.readNBytes(chunk.bytes, length, size - length);
    ended = filled < size;
    return filled;
  }

  /** Drops no more than the buffer, so that an endless line is refused at once. */
  private void dropLine(Chunk chunk, int length) {
    int end = Math.min(length, Ascii.find(chunk.bytes, 0, length, Ascii.NEWLINES) + 1);
    consume(chunk.bytes, end);
    carry(chunk.bytes, end, length);
    insideDroppedLine = chunk.bytes[end - 1] != '\n';
  }

  private void dropRestOfLine(Chunk chunk) throws IOException {
    while (insideDroppedLine && !ended) {
      int length = fill(chunk, 0, CHUNK_BYTES);
      if (length > 0) {
        dropLine(chunk, length);
      }
    }
  }

  private void consume(byte[] bytes, int length) {
    fingerprint.update(bytes, length);
    offset += length;
  }

  private void carry(byte[] bytes, int from, int to) {
    carriedLength = to - from;
    if (carried.length < carriedLength) {
      carried = new byte[2 * carriedLength];
    }
    System.arraycopy(bytes, from, carried, 0, carriedLength);
  }

  /** The fingerprint of the text so far. */
  public synchronized Fingerprint fingerprint() {
    return fingerprint.build(tailBytes);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
