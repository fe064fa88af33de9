package dev.tallyring.formats.ingest.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.StringJoiner;

/** Turns the bytes of a file into strings, and those into parts of messages. */
public final class Texts {
  private static final int QUOTED_CHARS = 60;

  private Texts() {}

  /**
   * Reads UTF-8, or Windows-1252 where the bytes are not UTF-8. Deciding for each text means that a
   * file's first accent may come anywhere.
   */
  public static String decode(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    return text.indexOf(0xFFFD) < 0 ? text : decodeMixed(bytes, from, to);
  }

  /** One stray byte must not garble the UTF-8 around it. */
  private static String decodeMixed(byte[] bytes, int from, int to) {
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    CharsetDecoder utf8 = UTF_8.newDecoder();
    Charset legacy = Charset.forName("windows-1252");
    while (utf8.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, legacy));
    }
    return out.flip().toString();
  }

  /** A text in UTF-8, padded so that it can be scanned. */
  public static byte[] encode(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return Ascii.padded(bytes, 0, bytes.length);
  }

  /** How many bytes of what {@link #encode} returned are text. */
  public static int lengthOf(byte[] encoded) {
    return encoded.length - 1 - Ascii.PADDING;
  }

  /** Whether a range is well-formed UTF-8. */
  public static boolean isUtf8(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= 0) {
      at++;
    }
    if (at == to) {
      return true;
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, at, to - at));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** A field's name as it is compared: without case, surrounding spaces or a byte-order mark. */
  public static String fold(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) > '~') {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).replace("\uFEFF", "");
        return plain.strip().toLowerCase(Locale.ROOT);
      }
    }
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** A folded name without what decorates it: the brackets around it, or a unit after it. */
  public static String stem(String name) {
    String folded = fold(name);
    int last = folded.length() - 1;
    int pair = last > 1 ? "<[('".indexOf(folded.charAt(0)) : -1;
    if (pair >= 0 && folded.charAt(last) == ">])'".charAt(pair)) {
      return folded.substring(1, last).strip();
    }
    int open = folded.endsWith(")") ? folded.indexOf('(') : folded.indexOf('[');
    boolean closed = folded.endsWith(")") || folded.endsWith("]");
    return closed && open > 0 ? folded.substring(0, open).strip() : folded;
  }

  /** The start of a range in quotes, safe to print. */
  public static String quote(byte[] bytes, int from, int to) {
    return quote(decode(bytes, from, to));
  }

  /** The start of a text in quotes, safe to print. */
  public static String quote(String text) {
    boolean cut = text.length() > QUOTED_CHARS;
    return '"' + literal(cut ? text.substring(0, QUOTED_CHARS) + "..." : text) + '"';
  }

  /** The first of some names, quoted, with commas between them. */
  public static String list(Collection<String> names, int most) {
    StringJoiner list = new StringJoiner(", ");
    names.stream().limit(most).forEach(name -> list.add(quote(name)));
    int more = names.size() - most;
    return more > 0 ? list + " and " + more + " more" : list.toString();
  }

  /** A text as it must stand in the template of a message, where a backtick marks an option. */
  public static String literal(String text) {
    return printable(text).replace("`", "``");
  }

  /** A text with escapes for the characters that would steer a terminal. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
        safe.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** A count and its noun, such as "1 line" or "2 lines". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d ", count) + noun + (count == 1 ? "" : "s");
  }
}
