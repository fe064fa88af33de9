package dev.tallyring.store.internal.catalog;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The bytes that identify a series: its metric's id, then each label's name and value, in the order
 * of the names. Each text is UTF-8 after a two-byte length.
 */
public final class SeriesKey {
  public static final int MAX_LABELS = 32;
  public static final int MAX_NAME_BYTES = 255;
  public static final int MAX_VALUE_BYTES = 2_048;

  static final int MAX_BYTES =
      Integer.BYTES + MAX_LABELS * (2 * Short.BYTES + MAX_NAME_BYTES + MAX_VALUE_BYTES);

  private SeriesKey() {}

  /**
   * Checks the name of a metric or label.
   *
   * @throws IllegalArgumentException if it is empty, too long or has a control character
   */
  public static void checkName(String what, String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("The name of a " + what + " cannot be empty.");
    }
    if (utf8(name).length > MAX_NAME_BYTES) {
      throw new IllegalArgumentException(
          "The name of a "
              + what
              + " can have at most "
              + MAX_NAME_BYTES
              + " bytes, and "
              + name.substring(0, 40)
              + "... has more.");
    }
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))) {
        throw new IllegalArgumentException(
            "The name of a " + what + " cannot hold control characters, and " + name + " does.");
      }
    }
  }

  /**
   * The key of a series, without the labels whose value is empty.
   *
   * @throws IllegalArgumentException if the labels are past a limit
   */
  static byte[] of(int metric, SortedMap<String, String> labels) {
    List<byte[]> texts = new ArrayList<>(2 * labels.size());
    int length = Integer.BYTES;
    for (Map.Entry<String, String> label : labels.entrySet()) {
      checkName("label", label.getKey());
      byte[] name = utf8(label.getKey());
      byte[] value = utf8(label.getValue());
      if (value.length > MAX_VALUE_BYTES) {
        throw new IllegalArgumentException(
            "A value of the label "
                + label.getKey()
                + " has "
                + value.length
                + " bytes, and the limit is "
                + MAX_VALUE_BYTES
                + ".");
      }
      if (value.length > 0) {
        texts.add(name);
        texts.add(value);
        length += 2 * Short.BYTES + name.length + value.length;
      }
    }
    if (texts.size() > 2 * MAX_LABELS) {
      throw new IllegalArgumentException(
          "A series has " + texts.size() / 2 + " labels, and the limit is " + MAX_LABELS + ".");
    }
    ByteBuffer key = ByteBuffer.allocate(length);
    key.order(ByteOrder.LITTLE_ENDIAN).putInt(metric);
    for (byte[] text : texts) {
      key.putShort((short) text.length).put(text);
    }
    return key.array();
  }

  /** The key of the series that takes what a metric has no room for. */
  static byte[] overflow(int metric) {
    return of(metric, new TreeMap<>(Map.of("overflow", "true")));
  }

  /**
   * A hash that files hold, so it cannot change. Label values often come from outside, and the
   * random {@code seed} keeps them from being chosen so as to collide.
   */
  static int hash(byte[] key, long seed) {
    long hash = seed;
    for (byte b : key) {
      hash = (hash ^ (hash >>> 29) ^ b) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }

  /** Whether bytes from a file are a key. */
  static boolean isWellFormed(byte[] key) {
    int at = Integer.BYTES;
    int texts = 0;
    for (; at + Short.BYTES <= key.length; texts++) {
      at = next(key, at);
    }
    return at == key.length && texts % 2 == 0 && key.length <= MAX_BYTES;
  }

  static int metric(byte[] key) {
    return wrap(key).getInt(0);
  }

  static SortedMap<String, String> labels(byte[] key) {
    SortedMap<String, String> labels = new TreeMap<>();
    for (int at = Integer.BYTES; at < key.length; at = next(key, next(key, at))) {
      labels.put(text(key, at), text(key, next(key, at)));
    }
    return labels;
  }

  /** The value of the label whose name is {@code name} in UTF-8, or the empty text. */
  static String value(byte[] key, byte[] name) {
    for (int at = Integer.BYTES, valueAt; at < key.length; at = next(key, valueAt)) {
      valueAt = next(key, at);
      if (valueAt - at - Short.BYTES == name.length && holds(key, at + Short.BYTES, name)) {
        return text(key, valueAt);
      }
    }
    return "";
  }

  /** For a few bytes, and before it is compiled, this is much quicker than Arrays.equals. */
  private static boolean holds(byte[] key, int from, byte[] part) {
    int same = 0;
    while (same < part.length && key[from + same] == part[same]) {
      same++;
    }
    return same == part.length;
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static int next(byte[] key, int at) {
    return at + Short.BYTES + ((key[at] & 0xFF) | (key[at + 1] & 0xFF) << 8);
  }

  private static String text(byte[] key, int at) {
    int from = at + Short.BYTES;
    return new String(key, from, next(key, at) - from, StandardCharsets.UTF_8);
  }

  private static ByteBuffer wrap(byte[] key) {
    return ByteBuffer.wrap(key).order(ByteOrder.LITTLE_ENDIAN);
  }
}
