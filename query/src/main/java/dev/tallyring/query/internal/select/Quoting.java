package dev.tallyring.query.internal.select;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Users' names, as messages and selectors spell them. */
public final class Quoting {
  private static final int MOST_LISTED = 8;

  private Quoting() {}

  /** In double quotes, with the escapes that a selector reads and no raw control character. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (Character.isISOControl(c)) {
        quoted.append("\\u").append(Integer.toHexString(0x10000 | c).substring(1));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }

  /** A few of {@code names}, quoted, those most like {@code wanted} first. */
  public static String nearest(String wanted, Collection<String> names) {
    String target = wanted.toLowerCase(Locale.ROOT);
    List<Map.Entry<String, Integer>> ranked = new ArrayList<>();
    for (String name : names) {
      String lower = name.toLowerCase(Locale.ROOT);
      int edits = edits(target, lower);
      // Part of a long name is as good a clue as a slip of one letter.
      ranked.add(Map.entry(name, lower.contains(target) ? Math.min(edits, 1) : edits));
    }
    ranked.sort(Comparator.comparingInt(Map.Entry::getValue));
    List<String> listed = new ArrayList<>();
    for (Map.Entry<String, Integer> entry :
        ranked.subList(0, Math.min(MOST_LISTED, names.size()))) {
      listed.add(quote(entry.getKey()));
    }
    int more = names.size() - listed.size();
    return String.join(", ", listed) + (more > 0 ? " and " + more + " more" : "");
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] costs = new int[to.length() + 1];
    for (int j = 0; j < costs.length; j++) {
      costs[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = costs[0]++;
      for (int j = 1; j < costs.length; j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = costs[j];
        costs[j] = Math.min(replace, Math.min(costs[j], costs[j - 1]) + 1);
      }
    }
    return costs[to.length()];
  }
}
