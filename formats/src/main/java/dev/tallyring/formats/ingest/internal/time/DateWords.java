package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import java.util.Arrays;

/** The words that occur in dates, each group with its number. Letter case does not matter. */
final class DateWords {
  /** In English, German, French, Spanish, Italian, Dutch and Portuguese. */
  static final DateWords MONTHS =
      new DateWords(
          "1 jan january januar jän janv janvier ene enero gen gennaio januari janeiro",
          "2 feb february februar févr fév février febrero febbraio februari fev fevereiro",
          "3 mar march mär märz mrz mars marzo mrt maart março",
          "4 apr april avr avril abr abril aprile",
          "5 may mai mayo mag maggio mei maio",
          "6 jun june juni juin junio giu giugno junho",
          "7 jul july juli juil juillet julio lug luglio julho",
          "8 aug august août ago agosto augustus",
          "9 sep sept september septembre septiembre set settembre setembro",
          "10 oct october okt oktober octobre octubre ott ottobre out outubro",
          "11 nov november novembre noviembre novembro",
          "12 dec december dez dezember déc décembre dic diciembre dicembre dezembro");

  static final DateWords WEEKDAYS =
      new DateWords(
          "0 mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday",
          "0 sat saturday sun sunday",
          "0 mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag");

  static final DateWords ORDINALS = new DateWords("0 st nd rd th");

  /** Minutes ahead of UTC. */
  static final DateWords ZONES =
      new DateWords(
          "0 z ut utc gmt wet",
          "60 cet mez west",
          "120 cest mesz eet sast",
          "180 eest msk",
          "480 hkt sgt awst",
          "540 jst kst",
          "570 acst",
          "600 aest",
          "630 acdt",
          "660 aedt",
          "720 nzst",
          "780 nzdt",
          "-180 brt",
          "-240 edt",
          "-300 est cdt",
          "-360 mdt",
          "-420 mst pdt",
          "-480 pst akdt",
          "-540 akst",
          "-600 hst");

  /** Names that several zones share, or that leave daylight saving open. */
  static final DateWords UNCLEAR_ZONES =
      new DateWords(
          "0 cst ist bst ast adt gst sst nst ndt idt wat cat eat ict pkt wib pht et ct pt");

  private long[] hashes = new long[0];
  private int[] numbers = new int[0];

  private DateWords(String... groups) {
    for (String group : groups) {
      String[] words = group.split(" ", -1);
      int first = hashes.length;
      hashes = Arrays.copyOf(hashes, first + words.length - 1);
      numbers = Arrays.copyOf(numbers, hashes.length);
      for (int i = 1; i < words.length; i++) {
        byte[] word = words[i].getBytes(UTF_8);
        hashes[first + i - 1] = hash(word, 0, word.length);
        numbers[first + i - 1] = Integer.parseInt(words[0]);
      }
    }
  }

  /** The number of the word in a range, or {@link Stamp#NONE}. */
  int find(byte[] bytes, int from, int to) {
    long hash = hash(bytes, from, to);
    for (int i = 0; i < hashes.length; i++) {
      if (hashes[i] == hash) {
        return numbers[i];
      }
    }
    return Stamp.NONE;
  }

  private static long hash(byte[] bytes, int from, int to) {
    long hash = (long) to - from;
    for (int at = from; at < to; at++) {
      hash = hash * 257 + Ascii.lower(bytes[at]);
    }
    return hash;
  }
}
