package dev.tallyring.formats.ingest.internal.input;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a text by its length and two CRC32Cs, of its opening and of all of it. Its beginnings
 * are known by the checksums up to a series of line ends: at first every one, then about an eighth
 * further each time. Immutable.
 */
public final class Fingerprint {
  static final int OPENING_BYTES = 1024;
  private static final int FIXED_BYTES = 22;

  private final long length;
  private final int tailBytes;
  private final int opening;
  private final int checksum;
  private final int[] checkpoints;

  private Fingerprint(long length, int tailBytes, int opening, int checksum, int[] checkpoints) {
    this.length = length;
    this.tailBytes = tailBytes;
    this.opening = opening;
    this.checksum = checksum;
    this.checkpoints = checkpoints;
  }

  /** Reads what {@link #write} wrote. */
  public static Fingerprint read(ByteBuffer in) {
    long length = in.getLong();
    int tailBytes = in.getInt();
    int opening = in.getInt();
    int checksum = in.getInt();
    int[] checkpoints = new int[in.getChar()];
    for (int i = 0; i < checkpoints.length; i++) {
      checkpoints[i] = in.getInt();
    }
    return new Fingerprint(length, tailBytes, opening, checksum, checkpoints);
  }

  /**
   * Length (8 bytes), tail (4), both checksums (4 each), a count (2) and the checkpoints (4 each).
   */
  public byte[] write(boolean withCheckpoints) {
    int count = withCheckpoints ? checkpoints.length : 0;
    ByteBuffer out = ByteBuffer.allocate(FIXED_BYTES + Integer.BYTES * count);
    out.putLong(length).putInt(tailBytes).putInt(opening).putInt(checksum);
    out.putChar((char) count).asIntBuffer().put(checkpoints, 0, count);
    return out.array();
  }

  /** The text's length in bytes. */
  public long length() {
    return length;
  }

  /** Where its whole records end. A last line without a line end comes after that. */
  public long recordsEnd() {
    return length - tailBytes;
  }

  /** Whether a source may start with this text, or be a start of it. Costs no reading. */
  boolean opensLike(Source source) {
    int count = (int) Math.min(length, OPENING_BYTES);
    CRC32C other = new CRC32C();
    other.update(source.opening(), 0, Math.min(count, source.headLength()));
    return source.headLength() < count || (int) other.getValue() == opening;
  }

  /** Up to how many checkpoints both texts are the same. */
  int sharedCheckpoints(Fingerprint other) {
    int mismatch = Arrays.mismatch(checkpoints, other.checkpoints);
    return mismatch < 0 ? checkpoints.length : mismatch;
  }

  /** Whether both are of the same text. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint that
        && length == that.length
        && opening == that.opening
        && checksum == that.checksum;
  }

  @Override
  public int hashCode() {
    return checksum;
  }

  /** Takes a text in pieces of any size. */
  static final class Builder {
    private final CRC32C opening = new CRC32C();
    private final CRC32C checksum = new CRC32C();
    private int[] checkpoints = new int[0];
    private long[] checkpointEnds = new long[0];
    private long length;
    private long nextCheckpoint;

    void update(byte[] bytes, int count) {
      opening.update(bytes, 0, (int) Math.max(0, Math.min(count, OPENING_BYTES - length)));
      int done = 0;
      while (nextCheckpoint - length < count) {
        int end = (int) Math.max(done, nextCheckpoint - length);
        while (end < count && bytes[end] != '\n') {
          end++;
        }
        if (end++ == count) {
          break;
        }
        checksum.update(bytes, done, end - done);
        done = end;
        addCheckpoint(length + end);
      }
      checksum.update(bytes, done, count - done);
      length += count;
    }

    private void addCheckpoint(long end) {
      int index = checkpoints.length;
      checkpoints = Arrays.copyOf(checkpoints, index + 1);
      checkpointEnds = Arrays.copyOf(checkpointEnds, index + 1);
      checkpoints[index] = (int) checksum.getValue();
      checkpointEnds[index] = end;
      nextCheckpoint = end + end / 8;
    }

    long length() {
      return length;
    }

    /** How many bytes of the text so far another is known to start with. */
    long sharedBytes(Fingerprint other) {
      int shared = build(0).sharedCheckpoints(other);
      return shared == 0 ? 0 : checkpointEnds[shared - 1];
    }

    /** Whether a longer text agrees with every checkpoint, and those cover most of this one. */
    boolean seemsStartOf(Fingerprint other) {
      long shared = sharedBytes(other);
      return length < other.length
          && build(0).sharedCheckpoints(other) == checkpoints.length
          && length <= shared + shared / 8;
    }

    Fingerprint build(int tailBytes) {
      return new Fingerprint(
          length, tailBytes, (int) opening.getValue(), (int) checksum.getValue(), checkpoints);
    }
  }
}
