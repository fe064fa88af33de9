package dev.tallyring.cli.args;

import dev.tallyring.store.RetentionPolicy;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text {@code 500MB}: a size limit in powers of ten, or {@code none}. */
public final class SizeText {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,12})?) ?([kmgt]?)b");
  private static final List<String> PREFIXES = List.of("", "k", "m", "g", "t");

  private SizeText() {}

  /**
   * In bytes. Throws {@link IllegalArgumentException} for the user if the text is no size limit.
   */
  public static long parse(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.equals("none")) {
      return RetentionPolicy.UNLIMITED;
    }
    Matcher size = SIZE.matcher(lower);
    if (!size.matches()) {
      throw new IllegalArgumentException(
          "\""
              + text
              + "\" is no size. Write a number with kB, MB, GB or TB, such as 500MB, or none.");
    }
    BigDecimal bytes =
        new BigDecimal(size.group(1)).movePointRight(3 * PREFIXES.indexOf(size.group(2)));
    long limit = bytes.min(BigDecimal.valueOf(RetentionPolicy.UNLIMITED)).longValue();
    return RetentionPolicy.DEFAULT.withMaxBytes(limit).maxBytes();
  }
}
