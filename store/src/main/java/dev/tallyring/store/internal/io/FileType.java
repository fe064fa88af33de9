package dev.tallyring.store.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The files of a store. Each starts with a magic number and the format version, and all but the
 * manifest carry a number in their name that is never used twice.
 */
public enum FileType {
  MANIFEST("TRMF"),
  CATALOG("TRCA"),
  SEGMENT("TRSG"),
  JOURNAL("TRJL"),
  NOTES("TRNO"),
  /** Sorted runs of a load in progress. Nothing refers to it, and it has no header. */
  SPILL("TRSP");

  /** The version that is written. All from 1 on are read, also side by side in one store. */
  public static final int FORMAT_VERSION = 2;

  public static final int HEADER_BYTES = 2 * Integer.BYTES;

  private final int magic;
  private final String suffix;

  FileType(String magic) {
    this.magic =
        ByteBuffer.wrap(magic.getBytes(StandardCharsets.US_ASCII))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    suffix = "." + name().toLowerCase(Locale.ROOT);
  }

  /** The type of a numbered file, or null if the name is not one of the store's. */
  public static @Nullable FileType of(String fileName) {
    for (FileType type : values()) {
      if (fileName.endsWith(type.suffix) && numberOf(fileName) >= 0) {
        return type;
      }
    }
    return null;
  }

  /** The number that a name starts with, or -1. */
  public static long numberOf(String fileName) {
    int digits = 0;
    while (digits < fileName.length()
        && fileName.charAt(digits) >= '0'
        && fileName.charAt(digits) <= '9') {
      digits++;
    }
    return digits >= 8 && digits <= 18 ? Long.parseLong(fileName, 0, digits, 10) : -1;
  }

  public String name(long number) {
    return padded(number) + suffix;
  }

  /** A name with a remark for people who list the directory. */
  public String name(String remark, long number) {
    return padded(number) + "-" + remark + suffix;
  }

  private static String padded(long number) {
    String digits = Long.toString(number);
    return "0".repeat(Math.max(0, 8 - digits.length())) + digits;
  }

  /** A new buffer that starts with the header. */
  public ByteWriter header() {
    return new ByteWriter().putInt(magic).putInt(FORMAT_VERSION);
  }

  /** The version in the header of {@code file}, or -1 if it is not a file of this type. */
  public int versionOf(ByteSource file) {
    ByteReader header = new ByteReader().load(file, 0, HEADER_BYTES);
    return header.getInt() == magic ? header.getInt() : -1;
  }

  /** Returns the file's version, which is one that can be read. */
  public int checkHeader(ByteSource file) {
    int version = versionOf(file);
    if (version < 1 || version > FORMAT_VERSION) {
      throw file.damage(0, "its header is wrong");
    }
    return version;
  }
}
