package dev.tallyring.formats.ingest.internal.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.record.Field;
import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.record.RecordReader;
import dev.tallyring.formats.ingest.internal.record.RowRun;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of a {@link LogFormat}.
 *
 * <p>Nearly always a variable ends where the next fixed text first appears, and one pass finds all
 * of them. Where that fails, as for a user name with a blank or a list of upstreams, a search tries
 * the later places too. What each variable can hold keeps it from a wrong fit: in {@code - a [b
 * [01/Mar/2024...]} the time cannot be {@code b [01/Mar...}, so the user is {@code a [b}.
 */
final class LogFormatReader implements RecordReader {
  private static final int MAX_TRIES = 10_000;
  private static final long OPENING = Ascii.repeat('[');

  private static final long SPACES = Ascii.repeat(' ');

  /** A variable, and the fixed text after it. */
  private static final class Step {
    final LogFormat.Content content;
    final String name;
    final String text;
    final long stop;
    final boolean endsAtBlank;

    /** Whether a text up to the first stop can hold nothing that the variable cannot. */
    final boolean endsPlainly;

    final boolean takesAnyStart;
    final long word;
    final long mask;

    /** How often the text's first byte occurs in the variable itself. */
    final int ownStops;

    Step(LogFormat.Variable variable, String after, @Nullable String nextName) {
      content = variable.content();
      name = variable.names().get(0);
      text = nextName == null ? after + "\n" : after;
      // Of two variables that touch, the second starts at a mark that it always has, or is empty.
      char first =
          !text.isEmpty() ? text.charAt(0) : String.valueOf(nextName).contains("uri") ? '/' : '?';
      endsAtBlank = text.equals(" ");
      stop = Ascii.repeat(first & 0x7F);
      mask = Ascii.low(Math.min(8, text.length()));
      word = Ascii.word(Ascii.padded(text.getBytes(ISO_8859_1), 0, text.length()), 0) & mask;
      ownStops = (int) variable.example().chars().filter(c -> c == first).count();
      takesAnyStart = content == LogFormat.Content.TEXT || content == LogFormat.Content.WORD;
      endsPlainly =
          content == LogFormat.Content.TEXT
              ? first != '\n'
              : first == ' ' && content != LogFormat.Content.TIME;
    }
  }

  private final String start;
  private final Step[] steps;

  /** Where each variable of the current line starts and ends. */
  private final int[] bounds;

  /** For each slot, its variable or -1. */
  private final int[] sources;

  private final RequestLine request;
  private final int requestVariable;
  private final int pathVariable;
  private final int queryVariable;
  private final int pathSlot;
  private int tries;
  private int furthest;

  LogFormatReader(LogFormat format, List<Field> wanted) {
    List<LogFormat.Variable> variables = format.variables();
    start = asBytes(format.texts().get(0));
    steps = new Step[variables.size()];
    Arrays.setAll(
        steps,
        i ->
            new Step(
                variables.get(i),
                asBytes(format.texts().get(i + 1)),
                i + 1 < variables.size() ? variables.get(i + 1).names().get(0) : null));
    bounds = new int[2 * steps.length];
    List<String> names = wanted.stream().map(Field::name).toList();
    sources = names.stream().mapToInt(format::variableOf).toArray();
    Function<String, Integer> derived =
        name -> format.variableOf(name) < 0 ? names.indexOf(name) : -1;
    request =
        new RequestLine(
            derived.apply("method"),
            derived.apply("path"),
            derived.apply("page"),
            derived.apply("protocol"));
    requestVariable = request.isWanted() ? format.variableOf("request") : -1;
    pathVariable = format.variableOf("path");
    pathSlot = names.indexOf("path");
    int query = pathVariable;
    while (query >= 0 && query + 1 < steps.length && steps[query].text.isEmpty()) {
      query++;
    }
    queryVariable = query;
  }

  /** A text with one character for each byte of its UTF-8. */
  private static String asBytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  @Override
  public int read(byte[] bytes, int from, int limit, ParsedRow row) {
    boolean starts = Ascii.startsWith(bytes, from, limit, start);
    int next = starts ? fitPlainly(bytes, from + start.length()) : -1;
    if (next < 0) {
      int end = Ascii.lineEnd(bytes, from);
      int textEnd = Ascii.trimEnd(bytes, from, end);
      next = end + 1;
      tries = 0;
      furthest = 0;
      if (textEnd == from) {
        return row.nothing(next);
      } else if (!starts || !search(bytes, 0, from + start.length(), textEnd)) {
        return bytes[from] == '#'
            ? row.nothing(next)
            : row.fail(
                Texts.quote(bytes, from, end)
                    + " does not fit the `logFormat`, at or before its "
                    + Texts.quote(steps[furthest].name)
                    + ".",
                next);
      }
    }
    fill(bytes, row);
    return next;
  }

  @Override
  public int readRun(byte[] bytes, int from, int to, int limit, RowRun rows) {
    return rows.fill(this, bytes, from, to, limit);
  }

  /** Returns where the next line starts, or -1 if a search is needed. */
  private int fitPlainly(byte[] bytes, int from) {
    int at = from;
    for (int i = 0; i < steps.length; i++) {
      Step step = steps[i];
      int end = Ascii.findInLine(bytes, at, step.stop);
      for (int own = step.ownStops; own > 0 && bytes[end] != '\n'; own--) {
        end = Ascii.findInLine(bytes, end + 1, step.stop);
      }
      int length = step.text.length();
      if ((Ascii.word(bytes, end) & step.mask) != step.word
          || length == 0
          || (length > 8 && !Ascii.startsWith(bytes, end, bytes.length, step.text))
          || !(end == at || isPlain(step, bytes, at, end) || canHold(step, bytes, at, end))) {
        return -1;
      }
      bounds[2 * i] = at;
      bounds[2 * i + 1] = end;
      at = end + length;
    }
    return at;
  }

  /** Settles {@link #canHold} for most texts that end at their first stop, without a search. */
  private static boolean isPlain(Step step, byte[] bytes, int from, int to) {
    byte last = bytes[to - 1];
    return step.endsPlainly
        && last > ','
        && last != ':'
        && last != '\\'
        && bytes[to + 1] != ':'
        && (step.takesAnyStart || Ascii.isDigit(bytes[from]));
  }

  /** Whether a text that is not empty is all of a variable. */
  private static boolean canHold(Step step, byte[] bytes, int from, int to) {
    byte last = bytes[to - 1];
    if (last == '\\' && bytes[to] == '"') {
      return AccessReader.closingQuote(bytes, Math.max(0, from - 1)) == to;
    } else if (last == '\r' || (step.endsAtBlank && isInList(bytes, from, to))) {
      return false;
    } else if (step.content == LogFormat.Content.TEXT) {
      return bytes[to] != '\n' || Ascii.find(bytes, from, to, Ascii.QUOTES) == to;
    } else if (step.content == LogFormat.Content.TIME) {
      return Ascii.find(bytes, from, to, OPENING) == to;
    }
    boolean numeric =
        step.content == LogFormat.Content.WORD || Ascii.isDigit(bytes[from]) || bytes[from] == '-';
    return numeric
        && (Ascii.find(bytes, from, to, SPACES) == to || AccessReader.listEnd(bytes, from) >= to);
  }

  /** Whether a blank is one of those in {@code a, b : c}, as nginx lists its upstreams. */
  private static boolean isInList(byte[] bytes, int from, int blank) {
    byte last = bytes[blank - 1];
    return last == ','
        || (last == ':' && blank - from > 1 && bytes[blank - 2] == ' ')
        || (bytes[blank + 1] == ':' && bytes[blank + 2] == ' ');
  }

  /** Fits the variables from one on into the rest of a line, each as short as it can be. */
  private boolean search(byte[] bytes, int index, int from, int end) {
    Step step = steps[index];
    furthest = Math.max(furthest, index);
    bounds[2 * index] = from;
    if (index == steps.length - 1) {
      int to = end - step.text.length() + 1;
      bounds[2 * index + 1] = to;
      return to >= from
          && Ascii.startsWith(bytes, to, end, step.text.substring(0, end - to))
          && (to == from || canHold(step, bytes, from, to));
    }
    int ownStops = step.ownStops;
    for (int to = from; to <= end && tries < MAX_TRIES; to++) {
      boolean stops =
          step.text.isEmpty()
              ? bytes[to] == (byte) step.stop || bytes[to] == '"' || (bytes[to] & 0xFF) <= ' '
              : Ascii.startsWith(bytes, to, end + 1, step.text.substring(0, 1));
      if (stops
          && ownStops-- <= 0
          && Ascii.startsWith(bytes, to, end + 1, step.text)
          && (to == from || canHold(step, bytes, from, to))) {
        tries++;
        bounds[2 * index + 1] = to;
        if (search(bytes, index + 1, Math.min(end, to + step.text.length()), end)) {
          return true;
        }
      }
    }
    return false;
  }

  private void fill(byte[] bytes, ParsedRow row) {
    for (int slot = 0; slot < sources.length; slot++) {
      int variable = sources[slot];
      if (variable >= 0) {
        int from = bounds[2 * variable];
        int to = bounds[2 * (slot == pathSlot ? queryVariable : variable) + 1];
        AccessReader.set(bytes, from, to, row, slot);
      }
    }
    if (requestVariable >= 0) {
      request.read(bytes, bounds[2 * requestVariable], bounds[2 * requestVariable + 1], row);
    } else if (pathVariable >= 0) {
      request.readPath(bytes, bounds[2 * pathVariable], bounds[2 * pathVariable + 1], row);
    }
  }
}
