package dev.tallyring.query.internal.select;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Spells the POSIX classes of a pattern as Java does. To Java, {@code [[:digit:]]} is one of the
 * characters {@code :digt}; to PromQL and grep it is a digit. As there, all classes are ASCII.
 */
public final class PosixClasses {
  private static final Map<String, String> JAVA_NAMES =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("alnum", "Alnum"),
              Map.entry("alpha", "Alpha"),
              Map.entry("ascii", "ASCII"),
              Map.entry("blank", "Blank"),
              Map.entry("cntrl", "Cntrl"),
              Map.entry("digit", "Digit"),
              Map.entry("graph", "Graph"),
              Map.entry("lower", "Lower"),
              Map.entry("print", "Print"),
              Map.entry("punct", "Punct"),
              Map.entry("space", "Space"),
              Map.entry("upper", "Upper"),
              Map.entry("word", ""),
              Map.entry("xdigit", "XDigit")));

  private static final Pattern CLASS = Pattern.compile("\\[:(\\^?)([A-Za-z]+):]");

  private PosixClasses() {}

  /**
   * The same pattern for {@link Pattern#compile}.
   *
   * @throws IllegalArgumentException for an unknown class, or a known one outside brackets
   */
  public static String toJava(String regex) {
    StringBuilder java = new StringBuilder();
    Matcher posix = CLASS.matcher(regex);
    int depth = 0;
    for (int at = 0; at < regex.length(); ) {
      char c = regex.charAt(at);
      int end = at + 1;
      if (regex.startsWith("\\Q", at)) {
        int close = regex.indexOf("\\E", at);
        end = close < 0 ? regex.length() : close + 2;
      } else if (c == '\\') {
        end = Math.min(regex.length(), at + 2);
      } else if (c == '[') {
        if (posix.region(at, regex.length()).lookingAt()
            && (depth > 0 || JAVA_NAMES.containsKey(posix.group(2)))) {
          java.append(spell(posix, depth > 0));
          at = posix.end();
          continue;
        }
        depth++;
        end += regex.startsWith("^", end) ? 1 : 0;
        end += regex.startsWith("]", end) ? 1 : 0; // First in a class, it stands for itself.
      } else if (c == ']' && depth > 0) {
        depth--;
      }
      java.append(regex, at, end);
      at = end;
    }
    return java.toString();
  }

  private static String spell(Matcher posix, boolean inBrackets) {
    String name = JAVA_NAMES.get(posix.group(2));
    if (name == null) {
      throw new IllegalArgumentException(
          "There is no class "
              + posix.group()
              + ". Use "
              + String.join(", ", JAVA_NAMES.keySet())
              + ".");
    } else if (!inBrackets) {
      throw new IllegalArgumentException(
          "A class such as "
              + posix.group()
              + " goes inside brackets. Write ["
              + posix.group()
              + "].");
    }
    boolean negated = !posix.group(1).isEmpty();
    if (name.isEmpty()) {
      return negated ? "\\W" : "\\w";
    }
    return (negated ? "\\P{" : "\\p{") + name + "}";
  }
}
