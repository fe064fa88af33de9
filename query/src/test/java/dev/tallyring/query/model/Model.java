package dev.tallyring.query.model;

import dev.tallyring.store.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * What a store would know if it forgot nothing: a list of writes, in the order of their arrival.
 */
public final class Model {
  private final List<Write> writes = new ArrayList<>();

  public void add(Collection<Write> more) {
    for (Write write : more) {
      if (write.firstSecond() < write.endSecond()) {
        writes.add(write);
      }
    }
  }

  public List<Write> writes() {
    return List.copyOf(writes);
  }

  /** The writes of one kind whose labels pass a test. */
  public Model only(Kind kind, Predicate<Map<String, String>> test) {
    Model part = new Model();
    part.add(writes.stream().filter(w -> w.kind() == kind && test.test(w.labels())).toList());
    return part;
  }

  public SortedMap<String, Model> by(String label) {
    SortedMap<String, Model> parts = new TreeMap<>();
    for (Write write : writes) {
      parts.computeIfAbsent(write.labels().get(label), value -> new Model()).writes.add(write);
    }
    return parts;
  }

  /** A gauge's series added up: one sample for each second in which any has one. */
  Model summed() {
    Map<Map<String, String>, Write> latest = new HashMap<>();
    NavigableMap<Long, Write> sums = new TreeMap<>();
    for (Write write : writes.stream().sorted(Comparator.comparingLong(Write::millis)).toList()) {
      latest.put(write.labels(), write);
      long second = write.millis() / 1_000;
      long sum =
          latest.values().stream()
              .filter(w -> second - w.millis() / 1_000 < 300)
              .mapToLong(Write::amount)
              .sum();
      sums.put(second, new Write(Kind.GAUGE, "", "", second * 1_000, 0, sum));
    }
    Model summed = new Model();
    summed.add(sums.values());
    return summed;
  }

  /**
   * What each second that has data holds: a gauge's samples in their order, or else one number.
   * Counts are far below 2^53, so doubles hold them and their sums exactly.
   */
  public NavigableMap<Long, List<Double>> seconds() {
    NavigableMap<Long, List<Double>> seconds = new TreeMap<>();
    for (Write write : writes.stream().sorted(Comparator.comparingLong(Write::millis)).toList()) {
      long second = write.millis() / 1_000;
      switch (write.kind()) {
        case GAUGE -> seconds.computeIfAbsent(second, s -> new ArrayList<>()).add(write.sample());
        case COUNTER -> count(seconds, second, write.amount());
        case SPAN -> {
          for (long s = write.firstSecond(); s < write.endSecond(); s++) {
            count(seconds, s, write.amount());
          }
        }
      }
    }
    return seconds;
  }

  private static void count(Map<Long, List<Double>> seconds, long second, long amount) {
    seconds.merge(second, List.of((double) amount), (a, b) -> List.of(a.get(0) + b.get(0)));
  }
}
