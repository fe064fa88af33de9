package dev.tallyring.formats.ingest.internal.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the unit that a file writes after its numbers, as in 18ms and 21.5 °C. */
public final class ValueUnit {
  private static final Pattern QUANTITY =
      Pattern.compile("[-+]?[\\d.,]++ ?([\\p{L}°][\\p{L}°/²³]{0,7}+)");

  /** In 1.2K the letter is part of the number, which must not be read as 1.2. */
  private static final Pattern MULTIPLIER =
      Pattern.compile("[kKMGT]i?|[mB]|bn|mn|Mio|Mrd|Tsd|[eE]");

  private ValueUnit() {}

  /** The unit that most of the values that are not missing end in, or an empty string. */
  public static String of(List<String> texts) {
    Map<String, Integer> counts = new HashMap<>();
    int numbers = 0;
    for (String text : texts) {
      Matcher quantity = QUANTITY.matcher(text);
      if (quantity.matches()) {
        counts.put(quantity.group(1), counts.getOrDefault(quantity.group(1), 0) + 1);
      }
      byte[] bytes = Texts.encode(text);
      numbers += Numeral.isMissing(bytes, 0, Texts.lengthOf(bytes)) ? 0 : 1;
    }
    for (Map.Entry<String, Integer> unit : counts.entrySet()) {
      if (2 * unit.getValue() > numbers && !MULTIPLIER.matcher(unit.getKey()).matches()) {
        return unit.getKey();
      }
    }
    return "";
  }
}
