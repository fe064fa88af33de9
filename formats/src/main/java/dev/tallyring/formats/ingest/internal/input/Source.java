package dev.tallyring.formats.ingest.internal.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.BadFile;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An input as text: unpacked, without a byte-order mark, with line feeds, and in UTF-8 or
 * Windows-1252 (see {@link Texts#decode}). Offsets everywhere else count the bytes of this text.
 */
public final class Source {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int SNIFFED_BYTES = 512;
  private static final int SHORT_ZEROS = HEAD_BYTES / 40;
  private static final long MAX_KEPT_ZEROS = 1 << 28;
  private static final String BINARY =
      "This is binary data. Only text, plain or in gzip, can be imported.";
  private static final String UTF_8_MARK = "\357\273\277";

  /** Magic numbers, and what to do about each. */
  private static final String[][] NOT_TEXT = {
    {"PK\3\4", "a zip archive or a workbook. Unpack it, or save the sheet as CSV"},
    {"\320\317\21\340", "an Excel workbook. Save the sheet as CSV"},
    {"BZh91AY", "packed with bzip2. Pipe it in: bzcat FILE | tallyring import STORE - --name N"},
    {"\3757zXZ", "packed with xz. Pipe it in: xzcat FILE | tallyring import STORE - --name N"},
    {
      "(\265/\375", "packed with zstd. Pipe it in: zstdcat FILE | tallyring import STORE - --name N"
    },
    {"PAR1\25", "Parquet. Convert it to CSV"},
    {"SQLite format 3\0", "an SQLite database. Export the table as CSV"},
  };

  private final Input input;
  private boolean gzip;
  private long zeroBytes;
  private Charset charset = UTF_8;
  private int markBytes;
  private boolean carriageReturns;
  private byte[] head;
  private byte[] opening = new byte[0];
  private int headLength;
  private boolean headIsAll;

  /** Finds out how the input is packed, a layer at a time. */
  public Source(Input input, @Nullable Charset encoding) throws IOException {
    this.input = input;
    byte[] start = peek(2);
    gzip = Ascii.startsWith(start, 0, start.length, "\37\213");
    zeroBytes = leadingZeros();
    start = peek(SNIFFED_BYTES);
    for (String[] magic : NOT_TEXT) {
      if (Ascii.startsWith(start, 0, start.length, magic[0])) {
        throw new BadFile("This is " + magic[1] + ".");
      }
    }
    charset = charsetOf(start, encoding);
    start = peek(2 * UTF_8_MARK.length());
    while (Ascii.startsWith(start, markBytes, start.length, UTF_8_MARK)) {
      markBytes += UTF_8_MARK.length();
    }
    start = peek(HEAD_BYTES);
    carriageReturns = endsLinesWithReturns(start);
    refuseBinary(blankZeros(start));
    head = readHead();
  }

  /**
   * A file that was truncated under its writer starts with as many zeros as it had bytes. They are
   * no part of the text. A short run is, so that the fingerprints of earlier releases hold.
   */
  private long leadingZeros() throws IOException {
    long count = 0;
    try (InputStream text = open(input.newPass())) {
      byte[] block = new byte[SHORT_ZEROS];
      for (int read, zeros = block.length; zeros == block.length; count += zeros) {
        read = text.readNBytes(block, 0, block.length);
        zeros = Ascii.skipZeros(block, 0, read);
        if (count > MAX_KEPT_ZEROS && input.isStream()) {
          throw new BadFile(BINARY);
        }
      }
    }
    return count > SHORT_ZEROS ? count : 0;
  }

  /** Turns each run of zeros into empty lines, for those who look at the head alone. */
  private static byte[] blankZeros(byte[] start) {
    for (int at = 0, end; at < start.length; at = end + 1) {
      end = Ascii.skipZeros(start, at, start.length);
      if (end > at && Chunk.isRunOfZeros(start, at, end)) {
        Arrays.fill(start, at, end, (byte) '\n');
      }
    }
    return start;
  }

  private static Charset charsetOf(byte[] start, @Nullable Charset encoding) {
    int length = start.length;
    // The mark of UTF-32 is that of UTF-16 and a zero, but no more zeros follow it.
    if (Ascii.startsWith(start, 0, length, "\377\376\0\0")
        && !Ascii.startsWith(start, 4, length, "\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (Ascii.startsWith(start, 0, length, "\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (Ascii.startsWith(start, 0, length, "\377\376")) {
      return UTF_16LE;
    } else if (Ascii.startsWith(start, 0, length, "\376\377")) {
      return UTF_16BE;
    } else if (Ascii.startsWith(start, 0, length, UTF_8_MARK)) {
      return UTF_8;
    } else if (encoding != null) {
      return encoding;
    }
    // Digits and separators leave every other byte of UTF-16 zero.
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i & 1] += start[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > length / 4) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    return UTF_8;
  }

  private static void refuseBinary(byte[] start) {
    int controls = 0;
    for (byte b : start) {
      controls += b >= 0 && b < '\t' ? 1 : 0;
    }
    if (controls > 2 && controls > start.length / 40) {
      throw new BadFile(BINARY);
    }
  }

  private static boolean endsLinesWithReturns(byte[] start) {
    int lone = 0;
    for (int i = 0; i + 1 < start.length; i++) {
      lone += start[i] == '\r' && start[i + 1] != '\n' && start[i + 1] != '\r' ? 1 : 0;
    }
    return lone > Ascii.countLines(start, 0, start.length) / 4;
  }

  /** Reads on past the usual size while long lines leave too few to judge by. */
  private byte[] readHead() throws IOException {
    int size = HEAD_BYTES;
    byte[] start = peek(size);
    while (start.length == size
        && size <= Chunker.MAX_RECORD_BYTES
        && Ascii.countLines(start, 0, size) < 100) {
      size *= 2;
      start = peek(size);
    }
    headIsAll = start.length < size;
    headLength = start.length;
    opening = Arrays.copyOf(start, Fingerprint.OPENING_BYTES);
    return Ascii.padded(blankZeros(start), 0, start.length);
  }

  private byte[] peek(int count) throws IOException {
    try (InputStream text = open(input.newPass())) {
      return text.readNBytes(count);
    }
  }

  /** The text from its start. */
  public InputStream open() throws IOException {
    return open(input.newPass());
  }

  InputStream open(Input.Pass pass) throws IOException {
    InputStream text = gzip ? new GzipStream(pass) : pass;
    text.skipNBytes(zeroBytes);
    text = charset.equals(UTF_8) ? text : new Utf8Stream(text, charset);
    text.readNBytes(markBytes);
    return carriageReturns ? new LineFeedStream(text) : text;
  }

  /** The raw bytes behind the text. */
  public Input input() {
    return input;
  }

  /** The start of the text, padded. Not to be changed. */
  public byte[] head() {
    return head;
  }

  /** The first bytes of the text as they are, zeros included. */
  byte[] opening() {
    return opening;
  }

  /** Where the text starts among the input's own bytes, or -1 if it is not those as they stand. */
  long rawStart() {
    return gzip || carriageReturns || !charset.equals(UTF_8) ? -1 : zeroBytes + markBytes;
  }

  /** How many bytes of {@link #head} are text. The last line may be cut. */
  public int headLength() {
    return headLength;
  }

  /** Whether {@link #head} is the whole text. */
  public boolean headIsAll() {
    return headIsAll;
  }

  /** Whether the input is compressed, so that nobody is still appending lines to it. */
  public boolean isPacked() {
    return gzip;
  }

  /** What is unusual about the packing, in a few words each. */
  public List<String> traits() {
    List<String> traits = new ArrayList<>();
    if (gzip) {
      traits.add("gzip");
    }
    if (!charset.equals(UTF_8)) {
      traits.add(charset.name());
    }
    return traits;
  }
}
