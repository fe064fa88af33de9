package dev.tallyring.formats.ingest.internal.log;

import dev.tallyring.formats.ingest.internal.record.ParsedRow;
import dev.tallyring.formats.ingest.internal.text.Ascii;
import dev.tallyring.formats.ingest.internal.text.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Finds the level in an entry of a log. */
final class LogLevels {
  /** The severities of syslog, by their number. */
  static final List<String> SEVERITIES =
      List.of("emerg", "alert", "crit", "err", "warning", "notice", "info", "debug");

  /** The levels that glog shortens to their initials. */
  static final List<String> GLOG = List.of("INFO", "WARNING", "ERROR", "FATAL");

  private static final String[] NAMES =
      ("info warn error debug trace warning fatal notice critical crit severe err alert emerg"
              + " emergency panic fine finer finest config verbose information note inf wrn dbg ftl"
              + " vrb eror dbug erro log")
          .split(" ", -1);

  /** As Java's logging and PostgreSQL translate them, in capitals where a script has those. */
  private static final Set<String> TRANSLATED =
      Set.of(
          ("SCHWERWIEGEND WARNUNG INFORMATIONEN KONFIGURATION FEIN FEINER FEHLER HINWEIS PANIK"
                  + " GRAVE AVERTISSEMENT INFOS PRÉCIS ERREUR ATTENTION ADVERTENCIA INFORMACIÓN DETALLADO AVISO"
                  + " AVVERTENZA INFORMAZIONI ERRORE ATTENZIONE FATALE ADVERTÊNCIA INFORMAÇÕES DETALHADO"
                  + " ALLVARLIG VARNING FEL FOUT WAARSCHUWING BŁĄD OSTRZEŻENIE HATA UYARI"
                  + " ОШИБКА ПРЕДУПРЕЖДЕНИЕ СООБЩЕНИЕ ЗАМЕЧАНИЕ ИНФОРМАЦИЯ ВАЖНО ОТЛАДКА"
                  + " 严重 警告 信息 配置 详细 错误 调试 嚴重 資訊 錯誤 重大 致命的 情報 構成 普通 詳細 エラー 심각 경고 정보 오류")
              .split(" ", -1));

  /** Threads, hosts and loggers may come first, but the level is not deep in the message. */
  private static final int SEARCHED_BYTES = 120;

  private LogLevels() {}

  /** Whether a word is a level, in any letter case. */
  static boolean isLevel(byte[] bytes, int from, int to) {
    for (String name : NAMES) {
      if (Ascii.spells(bytes, from, to, name)) {
        return true;
      }
    }
    return to - from > 2
        && to - from < 30
        && TRANSLATED.contains(Texts.decode(bytes, from, to).toUpperCase(Locale.ROOT));
  }

  /** Whether a range has a level. */
  static boolean isIn(byte[] bytes, int from, int to) {
    ParsedRow row = new ParsedRow(1);
    row.clear(to);
    find(bytes, from, to, row, 0);
    return row.has(0);
  }

  /**
   * Fills a slot with the first level in what follows an entry's time. So that the "error" of a
   * sentence is not taken for one, it must be the first word, in capitals, or close a bracket.
   * Android's is one letter after the numbers of process and thread, and Telegraf's one before an
   * exclamation mark.
   */
  static void find(byte[] bytes, int from, int end, ParsedRow row, int slot) {
    boolean first = true;
    boolean onlyNumbers = true;
    for (int at = from; at < Math.min(end, from + SEARCHED_BYTES); at++) {
      int start = at;
      boolean capitals = true;
      while (isInWord(bytes, at)) {
        capitals &= bytes[at++] <= 'Z';
      }
      if (at > start) {
        boolean bracketed =
            "]>|".indexOf(bytes[at]) >= 0 && start > 0 && "[<|:".indexOf(bytes[start - 1]) >= 0;
        // Celery writes INFO/MainProcess straight after the time.
        boolean path = bytes[at] == '/' && !(first && capitals && bytes[from] == ':');
        boolean alone = bytes[at] != '=' && bytes[at] != '-' && bytes[at] != '.' && !path;
        // Bytes do not show the case of other scripts, so there a colon must follow.
        boolean shouted = capitals && (bytes[start] > 0 || bytes[at] == ':');
        boolean plausible = shouted || bracketed || (first && at - start > 3);
        boolean initial =
            onlyNumbers
                && at == start + 1
                && "VDIWEF".indexOf(bytes[start]) >= 0
                && (bytes[at] == '/' || bytes[at] == '!' || (bytes[at] == ' ' && !first));
        if (initial
            || (alone && plausible && !Ascii.isDigit(bytes[start]) && isLevel(bytes, start, at))) {
          row.set(slot, start, at);
          return;
        }
        first = false;
        onlyNumbers &= Ascii.isDigit(bytes[start]);
      }
    }
  }

  /** Any letter but ASCII's has bytes above 127, and so has the no-break space of pasted text. */
  private static boolean isInWord(byte[] bytes, int at) {
    byte b = bytes[at];
    if (b >= 0) {
      return Ascii.isLetter(b) || Ascii.isDigit(b) || b == '_';
    }
    if (b == (byte) 0xA0) {
      return at > 0 && bytes[at - 1] < 0 && bytes[at - 1] != (byte) 0xC2;
    }
    return b != (byte) 0xC2 || bytes[at + 1] != (byte) 0xA0;
  }
}
