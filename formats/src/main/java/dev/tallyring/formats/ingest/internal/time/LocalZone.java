package dev.tallyring.formats.ingest.internal.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * A zone's offsets by local time, remembering the stretch between two clock changes. A local time
 * is given as the milliseconds that it would be in UTC. For one thread.
 */
final class LocalZone {
  private final ZoneRules rules;
  private long fromLocal;
  private long toLocal;

  /** The offset before the change, in milliseconds, if the time sought is skipped or repeated. */
  int earlier;

  /** The offset after that change. Away from changes both are the same. */
  int later;

  LocalZone(ZoneId zone) {
    rules = zone.getRules();
  }

  boolean isRepeated() {
    return earlier > later;
  }

  boolean isSkipped() {
    return earlier < later;
  }

  /** The local start of the stretch that the time sought is in. */
  long stretch() {
    return fromLocal;
  }

  void seek(long local) {
    if (local < fromLocal || local >= toLocal) {
      lookUp(LocalDateTime.ofEpochSecond(Math.floorDiv(local, 1000), 0, ZoneOffset.UTC));
    }
  }

  private void lookUp(LocalDateTime time) {
    ZoneOffsetTransition change = rules.getTransition(time);
    if (change != null) {
      earlier = change.getOffsetBefore().getTotalSeconds() * 1000;
      later = change.getOffsetAfter().getTotalSeconds() * 1000;
      fromLocal = localStart(change);
      toLocal = localEnd(change);
      return;
    }
    ZoneOffset offset = rules.getOffset(time);
    Instant instant = time.toInstant(offset);
    ZoneOffsetTransition previous = rules.previousTransition(instant.plusSeconds(1));
    ZoneOffsetTransition next = rules.nextTransition(instant);
    earlier = offset.getTotalSeconds() * 1000;
    later = earlier;
    fromLocal = previous == null ? Long.MIN_VALUE : localEnd(previous);
    toLocal = next == null ? Long.MAX_VALUE : localStart(next);
  }

  private static long localStart(ZoneOffsetTransition change) {
    ZoneOffset lower = change.isGap() ? change.getOffsetBefore() : change.getOffsetAfter();
    return (change.toEpochSecond() + lower.getTotalSeconds()) * 1000;
  }

  private static long localEnd(ZoneOffsetTransition change) {
    return localStart(change) + change.getDuration().abs().toMillis();
  }
}
