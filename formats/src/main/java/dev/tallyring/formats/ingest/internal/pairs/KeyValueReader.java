package dev.tallyring.formats.ingest.internal.pairs;

import dev.tallyring.formats.ingest.internal.record.Escapes;
import dev.tallyring.formats.ingest.internal.record.Keys;
import dev.tallyring.formats.ingest.internal.record.Layout;
import dev.tallyring.formats.ingest.internal.record.Layout.Varying;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import dev.tallyring.formats.ingest.internal.text.ValueUnit;
import dev.tallyring.formats.ingest.internal.time.CommonSpelling;
import dev.tallyring.formats.ingest.internal.time.Spelling;
import dev.tallyring.formats.ingest.internal.time.Stamp;

/**
 * Reads {@code key=value} pairs, and passes over the words between them. In logfmt a value ends at
 * a blank. Where pairs have a separator, it runs up to that or to the next key. Of two pairs with
 * one key the first counts.
 *
 * <p>In lines with a separator, a part of two words such as {@code player 1} is a field too, unless
 * a pair has its key.
 */
public final class KeyValueReader implements RecordReader {
  private final Keys keys;
  private final byte separator;
  private final boolean inMessages;
  private final boolean takesTwoWords;
  private final Varying word;
  private final Varying words;
  private final Layout layout = new Layout();
  private final Spelling times = new CommonSpelling();
  private final Stamp stamp = new Stamp();
  private int pairs;
  private boolean unclosed;

  /** Whether the layout has a run that a part of two words could fit into. */
  private boolean hasFreeText;

  /** The slots below 64 that a part of two words has filled. */
  private long filledByWords;

  /** A reader of lines that consist of pairs. */
  static KeyValueReader ofLines(Keys keys, char separator) {
    return new KeyValueReader(keys, separator, false);
  }

  /** A reader of the pairs within the messages of a log. */
  public static KeyValueReader ofMessages(Keys keys, char separator) {
    return new KeyValueReader(keys, separator, true);
  }

  private KeyValueReader(Keys keys, char separator, boolean inMessages) {
    this.inMessages = inMessages;
    this.takesTwoWords = !inMessages && separator != ' ';
    this.keys = keys;
    this.separator = (byte) separator;
    this.word = Varying.until(' ' + 1, separator, '=', '"');
    this.words = Varying.until(' ', separator, '=', '"');
  }

  @Override
  public int read(byte[] bytes, int at, int limit, ParsedRow row) {

    int next = layout.read(bytes, at, limit, row);
    return next >= 0 ? next : parse(bytes, at, row);
  }

  @Override
  public boolean runsStopAtZeros() {
    return true;
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return layout.readRun(bytes, from, to, limit, rows);
  }

  private int parse(byte[] bytes, int from, ParsedRow row) {
    int end = Ascii.lineEnd(bytes, from);
    if (bytes[from] == '#') {
      return row.nothing(end + 1);
    }
    readPairs(bytes, from, end, row);
    if (unclosed) {
      return row.fail("A quoted value is not closed.", end + 1);
    } else if (pairs > MAX_FIELDS) {
      return row.fail(TOO_MANY_FIELDS, end + 1);
    } else if (pairs > 0) {
      for (int slot = 0; slot < row.slots() && hasFreeText; slot++) {
        if (!row.has(slot) || filledByWords != 0) {
          layout.abandon();
        }
      }
      layout.end(bytes, end + 1);
      return end + 1;
    }
    return Ascii.skipBlanks(bytes, from, end) == end
        ? row.nothing(end + 1)
        : row.fail(Texts.quote(bytes, from, end) + " has no key=value pair.", end + 1);
  }

  /** Reads the pairs of a range that ends at a line feed, into the slots that are still empty. */
  public void readPairs(byte[] bytes, int from, int end, ParsedRow row) {
    pairs = 0;
    unclosed = false;
    hasFreeText = false;
    filledByWords = 0;
    int phraseEnd = -1;
    int at = from;
    while (at < end) {
      if (bytes[at] == separator || Ascii.isBlank(bytes[at])) {
        at++;
        continue;
      }
      int wordEnd = wordEnd(bytes, at, end);
      int equals = Ascii.skipBlanks(bytes, wordEnd, end);
      if (bytes[equals] == '='
          && !(bytes[at] == '"' && closingQuote(bytes, at, end) > equals && at > from)) {
        int slot = keys.slot(bytes, at, wordEnd);
        pairs++;
        if (slot >= 0 && slot < Long.SIZE && (filledByWords & (1L << slot)) != 0) {
          filledByWords &= ~(1L << slot);
          row.unset(slot);
          layout.abandon();
        }
        if (equals > wordEnd || wordEnd == at) {
          layout.abandon();
        }
        int value = equals > wordEnd ? Ascii.skipBlanks(bytes, equals + 1, end) : equals + 1;
        at = readValue(bytes, value, end, row, slot >= 0 && row.has(slot) ? -1 : slot);
      } else if (bytes[at] == '"') {
        layout.abandon();
        int close = closingQuote(bytes, at, end);
        at = close < end ? close + 1 : wordEnd;
      } else {
        phraseEnd = phraseEnd > at ? phraseEnd : words.end(bytes, at);
        boolean phrase =
            separator != ' '
                && (Ascii.skipBlanks(bytes, phraseEnd, end) == end
                    || bytes[phraseEnd] == separator);
        int to = phrase ? Math.max(phraseEnd, wordEnd) : wordEnd;
        if (!(phrase && takesTwoWords && readTwoWords(bytes, at, to, row))) {
          hasFreeText |= takesTwoWords;
          layout.run(bytes, at, to, phrase ? words : word, -1);
        }
        at = to;
      }
    }
  }

  /** Tells whether a part is a wanted key and its value. */
  private boolean readTwoWords(byte[] bytes, int from, int to, ParsedRow row) {
    int keyEnd = Ascii.skipWord(bytes, from, to);
    int value = Ascii.skipBlanks(bytes, keyEnd, to);
    int valueEnd = Ascii.skipWord(bytes, value, to);
    boolean named = Ascii.isLetter(bytes[from]) || bytes[from] < 0;
    if (!named || value == to || Ascii.skipBlanks(bytes, valueEnd, to) < to) {
      return false;
    }
    int slot = keys.slot(bytes, from, keyEnd);
    if (slot < 0 || slot >= Long.SIZE || row.has(slot)) {
      return false;
    }
    filledByWords |= 1L << slot;
    layout.run(bytes, value, valueEnd, word, slot);
    row.set(slot, value, valueEnd);
    return true;
  }

  private int readValue(byte[] bytes, int from, int end, ParsedRow row, int slot) {
    if (bytes[from] == '"') {
      return readQuoted(bytes, from, end, row, slot);
    }
    int to = from;
    while (to < end && bytes[to] != separator && !Ascii.isBlank(bytes[to])) {
      to++;
    }
    int firstWordEnd = to;
    while (separator != ' ') {
      int next = Ascii.skipBlanks(bytes, to, end);
      int wordEnd = wordEnd(bytes, next, end);
      if (wordEnd == next || bytes[Ascii.skipBlanks(bytes, wordEnd, end)] == '=') {
        break;
      }
      to = wordEnd;
    }
    if (separator == ' ' && slot >= 0 && isWordNext(bytes, to, end)) {
      // A time that should have been quoted must not lose its second half.
      layout.abandon();
      int timeEnd = times.scan(bytes, from, end, stamp);
      to = timeEnd > to && Ascii.skipWord(bytes, timeEnd, end) == timeEnd ? timeEnd : to;
    }
    // In took=2 s the unit belongs to the value, and in a message the words after it do not.
    if (slot >= 0
        && (separator == ' '
            ? to == firstWordEnd
            : inMessages && Ascii.skipBlanks(bytes, to, end) == end)) {
      int unitEnd = ValueUnit.quantityEnd(bytes, from, end);
      to = unitEnd > from && (separator != ' ' || unitEnd > to) ? unitEnd : to;
    }
    if (to > firstWordEnd) {
      layout.abandon();
    }
    layout.run(bytes, from, to, word, slot);
    row.set(slot, Ascii.skipBlanks(bytes, from, to), to);
    return to;
  }

  /** Whether a word that is no key comes next. */
  private boolean isWordNext(byte[] bytes, int from, int end) {
    int next = Ascii.skipBlanks(bytes, from, end);
    return next < end && bytes[Ascii.skipBlanks(bytes, wordEnd(bytes, next, end), end)] != '=';
  }

  private int readQuoted(byte[] bytes, int open, int end, ParsedRow row, int slot) {
    int close = closingQuote(bytes, open, end);
    unclosed |= close == end;
    layout.run(bytes, open + 1, close, Varying.QUOTED, slot);
    if (slot >= 0) {
      Escapes.set(bytes, open + 1, close, row, slot);
    }
    return close + 1;
  }

  private static int closingQuote(byte[] bytes, int open, int end) {
    int at = open + 1;
    while (at < end && bytes[at] != '"') {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    return Math.min(at, end);
  }

  private int wordEnd(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && bytes[at] != '=' && bytes[at] != separator && !Ascii.isBlank(bytes[at])) {
      at++;
    }
    return at;
  }
}
