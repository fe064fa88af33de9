package dev.tallyring.query.internal.select;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Reads the text of one selector. */
public final class SelectorParser {
  private static final String QUOTES = "\"'`";
  private static final String ENDS_NAME = "{}";
  private static final String ENDS_KEY = "{},=!~";
  private static final String ENDS_VALUE = "{},\"";

  private final String text;
  private int at;

  private SelectorParser(String text) {
    this.text = text;
  }

  /** The parts of a selector. */
  public record Parsed(String metric, List<Condition> conditions) {}

  /** Throws {@link IllegalArgumentException} if the text is malformed. */
  public static Parsed parse(String text) {
    return new SelectorParser(text).selector();
  }

  /** A name or key as it must be written to be read back. */
  public static String spell(String word) {
    boolean plain = !word.isEmpty() && word.equals(word.strip());
    for (int i = 0; plain && i < word.length(); i++) {
      char c = word.charAt(i);
      plain = ENDS_KEY.indexOf(c) < 0 && QUOTES.indexOf(c) < 0 && !Character.isISOControl(c);
    }
    return plain ? word : Quoting.quote(word);
  }

  private Parsed selector() {
    String metric = word(ENDS_NAME);
    if (metric.isEmpty()) {
      throw expected("a metric's name");
    }
    List<Condition> conditions = new ArrayList<>();
    if (take("{")) {
      while (!take("}")) {
        conditions.add(condition());
        if (!take(",") && !text.startsWith("}", at)) {
          throw expected("a comma or }");
        }
      }
    }
    skipSpaces();
    if (at < text.length()) {
      throw expected("nothing more");
    }
    return new Parsed(metric, conditions);
  }

  private Condition condition() {
    String label = word(ENDS_KEY);
    if (label.isEmpty()) {
      throw expected("a label's name or }");
    }
    for (Condition.Operator operator : Condition.Operator.values()) {
      if (take(operator.symbol)) {
        if (text.startsWith("=", at)) {
          throw expected("a value, not another =,");
        }
        return new Condition(label, operator, word(ENDS_VALUE));
      }
    }
    throw expected("=, !=, =~ or !~");
  }

  private String word(String ends) {
    skipSpaces();
    if (at < text.length() && QUOTES.indexOf(text.charAt(at)) >= 0) {
      return quoted(text.charAt(at++));
    }
    int start = at;
    while (at < text.length() && ends.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at).strip();
  }

  private String quoted(char quote) {
    StringBuilder word = new StringBuilder();
    while (at < text.length()) {
      char c = text.charAt(at++);
      if (c == quote) {
        return word.toString();
      }
      word.append(c == '\\' && quote != '`' && at < text.length() ? escaped() : c);
    }
    throw expected("a closing " + quote);
  }

  /** An unknown escape keeps its backslash, so that a pattern's {@code \d} needs no second one. */
  private char escaped() {
    int known = "\\\"'nrt".indexOf(text.charAt(at));
    if (known >= 0) {
      at++;
      return "\\\"'\n\r\t".charAt(known);
    }
    if (text.charAt(at) == 'u' && isHex(at + 1, at + 5)) {
      at += 5;
      return (char) HexFormat.fromHexDigits(text, at - 4, at);
    }
    return '\\';
  }

  private boolean isHex(int from, int to) {
    return to <= text.length() && text.substring(from, to).chars().allMatch(HexFormat::isHexDigit);
  }

  private boolean take(String symbol) {
    skipSpaces();
    boolean found = text.startsWith(symbol, at);
    if (found) {
      at += symbol.length();
    }
    return found;
  }

  private void skipSpaces() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private IllegalArgumentException expected(String what) {
    return new IllegalArgumentException(
        "The selector "
            + Quoting.quote(text)
            + " needs "
            + what
            + (at < text.length() ? " at character " + (at + 1) : " at its end")
            + ". Write name or name{key=\"value\"}, with quotes around text that holds signs.");
  }
}
