package dev.tallyring.store.micrometer;

import dev.tallyring.store.Counter;
import dev.tallyring.store.Gauge;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Spans;
import dev.tallyring.store.Store;
import io.micrometer.core.instrument.Tag;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * One meter's place in the store: it opens the meter's series, and has its functions polled until
 * it is removed. Thread-safe. Its callers hold Micrometer's lock, so it runs the host's code only
 * through the {@link Poller}.
 */
final class MeterSeries {
  /** Only a metric of another kind refuses a stand-in, so the first nearly always serves. */
  private static final int MAX_STAND_INS = 1_000;

  private final Store store;
  private final Poller poller;
  private final String name;
  private final List<Tag> tags;
  private final Consumer<String> onTrouble;
  private final List<Probe> probes = new CopyOnWriteArrayList<>();
  private volatile boolean removed;

  MeterSeries(Store store, Poller poller, String name, List<Tag> tags, Consumer<String> onTrouble) {
    this.store = store;
    this.poller = poller;
    this.name = name;
    this.tags = tags;
    this.onTrouble = onTrouble;
  }

  Counter counter(String suffix, Tag... more) {
    return open(Kind.COUNTER, store::counter, suffix, more);
  }

  Gauge gauge(String suffix, Tag... more) {
    return open(Kind.GAUGE, store::gauge, suffix, more);
  }

  Spans spans(String suffix) {
    return open(Kind.SPAN, store::spans, suffix);
  }

  private <H> H open(
      Kind kind, BiFunction<String, String[], H> opener, String suffix, Tag... more) {
    String[] labels =
        Stream.concat(tags.stream(), Stream.of(more))
            .flatMap(tag -> Stream.of(tag.getKey(), tag.getValue()))
            .toArray(String[]::new);
    String wanted = name + suffix;
    IllegalArgumentException refusal;
    try {
      return opener.apply(wanted, labels);
    } catch (IllegalArgumentException e) {
      refusal = e;
    }
    for (int attempt = 0; attempt < MAX_STAND_INS; attempt++) {
      String standIn = StandInNames.of(wanted, kind, attempt);
      H handle;
      try {
        handle = opener.apply(standIn, labels);
      } catch (IllegalArgumentException takenToo) {
        continue;
      }
      String trouble = refusal.getMessage() + " Meanwhile it is stored as " + standIn + ".";
      callHost(() -> onTrouble.accept(trouble));
      return handle;
    }
    throw refusal;
  }

  /** Has {@code read} called each second, with the time. */
  void pollLevel(LongConsumer read) {
    watch(new Probe(read, onTrouble, /* isTotal= */ false));
  }

  /** As {@link #pollLevel}, and also now and at the end, so that no growth in between is missed. */
  void pollTotal(LongConsumer read) {
    watch(new Probe(read, onTrouble, /* isTotal= */ true));
  }

  private void watch(Probe probe) {
    probes.add(probe);
    poller.add(probe);
    if (removed) { // While a custom meter's measurements were still being listed.
      poller.remove(probe);
    }
  }

  /** Runs the host's code on another thread, and waits for it unless it blocks. */
  void callHost(Runnable call) {
    poller.callHost(call);
  }

  /** The clock that says which second an event is in. */
  InstantSource clock() {
    return store.clock();
  }

  /** Whether the meter has left its registry, and must record no more. */
  boolean isRemoved() {
    return removed;
  }

  void remove() {
    removed = true;
    probes.forEach(poller::remove);
  }
}
