package dev.tallyring.formats.ingest.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.text.BadFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Text of another character set, as UTF-8. */
final class Utf8Stream extends BlockStream {
  private static final int BLOCK_CHARS = 1 << 14;

  private final Reader reader;
  private final Charset charset;
  private final char[] chars = new char[BLOCK_CHARS + 1];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(InputStream in, Charset charset) {
    this.reader = new InputStreamReader(in, charset.newDecoder());
    this.charset = charset;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!pending.hasRemaining() && !refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    try {
      int count = reader.read(chars, 0, BLOCK_CHARS);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, reader.read(chars, count, 1));
      }
      pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      return true;
    } catch (CharacterCodingException e) {
      throw new BadFile("The text is not valid " + charset + ". Name its `encoding`.");
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
