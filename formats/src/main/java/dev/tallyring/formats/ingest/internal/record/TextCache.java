package dev.tallyring.formats.ingest.internal.record;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds what belongs to some texts of a row, without making strings. A key is spelled in words of
 * seven bytes each, whose eighth says how much of its text remains. For one thread.
 */
public final class TextCache<T> {
  /** The index of a key that is not there. */
  public static final int ABSENT = -1;

  /** A full cache starts anew, so that no file can grow it without bound. */
  private static final int MAX_WORDS = 1 << 20;

  /** About what a value weighs. */
  private static final int VALUE_WORDS = 6;

  private static final int KEY_HEAD = 2;
  private static final int WORD_BYTES = 7;
  private static final int FIRST_PLACES = 1024;
  private static final int LARGE_KEYS = 4096;

  /** Not known beforehand, so that no file's labels can be made to collide. */
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

  private final List<T> values = new ArrayList<>();

  /**
   * For each key of several words: its number of words, its value's index, and the words. In one
   * array, comparing one of many thousand keys misses the processor's cache once and not twice.
   */
  private long[] longKeys = new long[FIRST_PLACES];

  private int longKeysEnd;
  private long[] hashes = new long[FIRST_PLACES];

  /** For each place, its value's index plus 1, or the complement of where its long key is. */
  private int[] places = new int[FIRST_PLACES];

  private final int[] runPlaces = new int[RowRun.CAPACITY];

  @SuppressWarnings("UnusedVariable") // Without it, the compiler would drop the reads.
  private long prefetched;

  private int keptWords;
  private long[] key = new long[16];
  private int words;
  private long hash;

  /** Starts a key. */
  public void clearKey() {
    words = 0;
    hash = 0;
  }

  /** Adds a slot's text to the key. One that the row lacks is empty. */
  public void append(byte[] bytes, ParsedRow row, int slot) {
    append(bytes, row.has(slot) ? row.from(slot) : 0, row.has(slot) ? row.to(slot) : 0);
  }

  /** Adds a text to the key. */
  public void append(byte[] bytes, int from, int to) {
    int at = from;
    for (; to - at > WORD_BYTES; at += WORD_BYTES) {
      append((Ascii.word(bytes, at) << 8) | 0xFF);
    }
    append(lastWord(bytes, at, to));
  }

  private static long lastWord(byte[] bytes, int from, int to) {
    return ((Ascii.word(bytes, from) & ~(-1L << (8 * (to - from)))) << 8) | (to - from);
  }

  private void append(long word) {
    if (words == key.length) {
      key = Arrays.copyOf(key, 2 * words);
    }
    key[words++] = word;
    hash = (Long.rotateLeft(hash, 29) ^ word) * multiplier;
  }

  /** The value of the key, if it has one. */
  public @Nullable T get() {
    int index = find();
    return index == ABSENT ? null : values.get(index);
  }

  /**
   * The value at an index, which holds until the cache {@link #isFull is full} and takes another.
   */
  public T at(int index) {
    return values.get(index);
  }

  /** Finds the index of each record's key, which is made of some slots. */
  public void findAll(byte[] bytes, RowRun rows, int[] slots, int[] indexes) {
    if (isLarge()) {
      prefetch(bytes, rows, slots);
    }
    boolean oneSlot = slots.length == 1;
    for (int i = 0; i < rows.count(); i++) {
      int from = oneSlot ? rows.from(i, slots[0]) : 0;
      int to = oneSlot ? rows.to(i, slots[0]) : Integer.MAX_VALUE;
      indexes[i] =
          to - from <= WORD_BYTES
              ? findShort(lastWord(bytes, from, to) * multiplier)
              : find(bytes, rows, i, slots);
    }
  }

  /** Whether the keys, and so what belongs to them, outgrow the processor's nearer caches. */
  public boolean isLarge() {
    return values.size() > LARGE_KEYS;
  }

  /**
   * Reads what the lookups will. A lookup waits for each cache miss in turn, whereas in a loop
   * without branches the processor has many under way at once.
   */
  private void prefetch(byte[] bytes, RowRun rows, int[] slots) {
    for (int i = 0; i < rows.count(); i++) {
      spell(bytes, rows, i, slots);
      runPlaces[i] = placeOf(hash);
    }
    long sum = 0;
    for (int i = 0; i < rows.count(); i++) {
      sum += hashes[runPlaces[i]] + longKeys[Math.max(0, ~places[runPlaces[i]])];
    }
    prefetched = sum;
  }

  private int find(byte[] bytes, RowRun rows, int record, int[] slots) {
    spell(bytes, rows, record, slots);
    return find();
  }

  private void spell(byte[] bytes, RowRun rows, int record, int[] slots) {
    clearKey();
    for (int slot : slots) {
      append(bytes, rows.from(record, slot), rows.to(record, slot));
    }
  }

  private int find() {
    if (words <= 1) {
      return findShort(hash);
    }
    int place = placeOf(hash);
    while (places[place] != 0 && (hashes[place] != hash || !isKey(~places[place]))) {
      place = (place + 1) & (places.length - 1);
    }
    return places[place] == 0 ? ABSENT : (int) longKeys[~places[place] + 1];
  }

  /** The multiplier is odd, so the hash of one word is as good as the word. */
  private int findShort(long wordHash) {
    int place = placeOf(wordHash);
    while (places[place] != 0 && (hashes[place] != wordHash || places[place] < 0)) {
      place = (place + 1) & (places.length - 1);
    }
    return places[place] - 1;
  }

  private boolean isKey(int at) {
    if (at < 0 || longKeys[at] != words) {
      return false;
    }
    long difference = 0;
    for (int i = 0; i < words; i++) {
      difference |= longKeys[at + KEY_HEAD + i] ^ key[i];
    }
    return difference == 0;
  }

  public boolean isFull() {
    return keptWords > MAX_WORDS;
  }

  /** Gives the key, which has no value, a value. */
  public void put(T value) {
    if (isFull()) {
      Arrays.fill(places, 0);
      values.clear();
      longKeysEnd = 0;
      keptWords = 0;
    } else if (values.size() > places.length / 4) {
      long[] oldHashes = hashes;
      int[] oldPlaces = places;
      hashes = new long[2 * oldPlaces.length];
      places = new int[2 * oldPlaces.length];
      for (int place = 0; place < oldPlaces.length; place++) {
        if (oldPlaces[place] != 0) {
          insert(oldHashes[place], oldPlaces[place]);
        }
      }
    }
    keptWords += words + VALUE_WORDS;
    insert(hash, words <= 1 ? values.size() + 1 : ~keepLongKey());
    values.add(value);
  }

  private int keepLongKey() {
    int at = longKeysEnd;
    longKeysEnd += KEY_HEAD + words;
    if (longKeysEnd > longKeys.length) {
      longKeys = Arrays.copyOf(longKeys, 2 * longKeysEnd);
    }
    longKeys[at] = words;
    longKeys[at + 1] = values.size();
    System.arraycopy(key, 0, longKeys, at + KEY_HEAD, words);
    return at;
  }

  private void insert(long someHash, int entry) {
    int place = placeOf(someHash);
    while (places[place] != 0) {
      place = (place + 1) & (places.length - 1);
    }
    hashes[place] = someHash;
    places[place] = entry;
  }

  private int placeOf(long someHash) {
    return (int) (((someHash >>> 32) * places.length) >>> 32);
  }
}
