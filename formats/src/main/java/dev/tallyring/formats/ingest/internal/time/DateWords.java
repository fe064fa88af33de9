package dev.tallyring.formats.ingest.internal.time;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.formats.ingest.internal.text.Ascii;
import org.agrona.collections.Long2LongHashMap;

/** The words that occur in dates, each group with its number. Letter case does not matter. */
final class DateWords {
  /** In English, German, French, Spanish, Italian, Dutch, Portuguese and Chinese. */
  static final DateWords MONTHS =
      new DateWords(
          "1 jan january januar jän janv janvier ene enero gen gennaio januari janeiro 一月",
          "2 feb february februar févr fév février febrero febbraio februari fev fevereiro 二月",
          "3 mar march mär märz mrz mars marzo mrt maart março 三月",
          "4 apr april avr avril abr abril aprile 四月",
          "5 may mai mayo mag maggio mei maio 五月",
          "6 jun june juni juin junio giu giugno junho 六月",
          "7 jul july juli juil juillet julio lug luglio julho 七月",
          "8 aug august août ago agosto augustus 八月",
          "9 sep sept september septembre septiembre set settembre setembro 九月",
          "10 oct october okt oktober octobre octubre ott ottobre out outubro 十月",
          "11 nov november novembre noviembre novembro 十一月",
          "12 dec december dez dezember déc décembre dic diciembre dicembre dezembro 十二月");

  static final DateWords WEEKDAYS =
      new DateWords(
          "0 mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday",
          "0 sat saturday sun sunday",
          "0 mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag");

  /** Before and after noon, as the hours to add: in German, Chinese, Japanese and Korean. */
  static final DateWords HALVES = new DateWords("0 vorm 上午 午前 오전", "12 nachm 下午 午後 오후");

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

  /** By the hash of each word, in UTF-8 and in Windows-1252. */
  private final Long2LongHashMap numbers = new Long2LongHashMap(Stamp.NONE);

  private DateWords(String... groups) {
    for (String group : groups) {
      String[] words = group.split(" ", -1);
      for (int i = 1; i < words.length; i++) {
        byte[] word = words[i].getBytes(UTF_8);
        byte[] legacy = words[i].getBytes(ISO_8859_1);
        int number = Integer.parseInt(words[0]);
        numbers.put(hash(word, 0, word.length), number);
        if (new String(legacy, ISO_8859_1).equals(words[i])) {
          numbers.put(hash(legacy, 0, legacy.length), number);
        }
      }
    }
  }

  /** The number of the word in a range, or {@link Stamp#NONE}. */
  int find(byte[] bytes, int from, int to) {
    return (int) numbers.get(hash(bytes, from, to));
  }

  int find(String word) {
    byte[] bytes = word.getBytes(UTF_8);
    return find(bytes, 0, bytes.length);
  }

  private static long hash(byte[] bytes, int from, int to) {
    long hash = (long) to - from;
    for (int at = from; at < to; at++) {
      hash = hash * 257 + Ascii.lower(bytes[at]);
    }
    return hash;
  }
}
