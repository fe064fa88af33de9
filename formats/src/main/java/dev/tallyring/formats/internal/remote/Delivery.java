package dev.tallyring.formats.internal.remote;

import dev.tallyring.formats.internal.remote.Endpoint.Attempt;
import dev.tallyring.formats.internal.remote.Endpoint.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Gets batches of samples to a receiver, as far as it will take them. For one thread.
 *
 * <p>Prometheus refuses a whole request for one bad sample, and does not say which in a way that a
 * sender may read. So a refused request is never repeated, but halved, the older half first, until
 * the bad sample is alone: one among 2,000 costs about 20 requests. Two cases would cost a request
 * or more for each sample:
 *
 * <ul>
 *   <li>History that is too old is refused sample after sample. So a refused request is not halved
 *       further once it is no larger than a 256th of the refusals in a row before it. A million old
 *       samples then cost some 3,000 requests, and at most one batch of good ones.
 *   <li>A series that is always refused spoils every batch. After three times it is sent apart.
 * </ul>
 *
 * <p>A 400 need not be about the samples: VictoriaMetrics answers so to a wrong path, and many
 * servers to plain HTTP on their TLS port. So no sample is given up before the receiver has taken
 * some request, if need be an empty one.
 */
public final class Delivery {
  /** As many samples as Prometheus itself sends at once. */
  public static final int BATCH_SAMPLES = 2_000;

  /** The longest wait before a request is repeated, unless the receiver asks for more. */
  public static final Duration MAX_BACKOFF = Duration.ofSeconds(10);

  private static final int STREAK_SHARE = 256;
  private static final int STRIKES_TO_ISOLATE = 3;
  private static final int MAX_SUSPECTS = 10_000;
  private static final long FIRST_BACKOFF_MILLIS = 100;
  private static final Duration MAX_RETRY_AFTER = Duration.ofHours(1);

  /** Hears what happens, and does the waiting. */
  public interface Observer {
    void taken(int samples);

    void refused(int samples, String sentence);

    /** Waits before a request is repeated, or throws to give up. */
    void awaitRetry(String sentence, Duration wait) throws InterruptedException;

    /** Waits before the receiver is asked if it takes requests again, or throws to give up. */
    void awaitRepair(String sentence) throws InterruptedException;
  }

  private final Endpoint endpoint;
  private final Observer observer;
  private final Map<RemoteSeries, Integer> strikes = new HashMap<>();
  private final Lane usual = new Lane();
  private final Lane suspects = new Lane();

  /** Up to this second, the receiver may have samples that it never confirmed. */
  private long doubtSecond = -1;

  private boolean hasTakenAny;

  public Delivery(Endpoint endpoint, Observer observer) {
    this.endpoint = endpoint;
    this.observer = observer;
  }

  /** Says that samples up to this second may have been sent before, so their refusal is no loss. */
  public void mayRepeatUntil(long second) {
    doubtSecond = Math.max(doubtSecond, second);
  }

  /** Sends at most {@link #BATCH_SAMPLES}, which are in time order. */
  public void send(List<RemoteSample> batch) throws InterruptedException {
    List<RemoteSample> isolated = new ArrayList<>();
    for (List<RemoteSample> left = batch; !left.isEmpty(); ) {
      List<RemoteSample> trusted = new ArrayList<>(left.size());
      for (RemoteSample sample : left) {
        (isSuspect(sample) ? isolated : trusted).add(sample);
      }
      left = usual.send(trusted);
    }
    List<RemoteSample> unused = suspects.send(isolated);
  }

  private boolean isSuspect(RemoteSample sample) {
    return !strikes.isEmpty() && strikes.getOrDefault(sample.series(), 0) >= STRIKES_TO_ISOLATE;
  }

  /** Makes a request until the receiver has judged its samples. */
  private Attempt post(List<RemoteSample> samples) throws InterruptedException {
    byte[] body = WriteRequest.encode(samples);
    for (long backoff = FIRST_BACKOFF_MILLIS;
        ;
        backoff = Math.min(MAX_BACKOFF.toMillis(), 2 * backoff)) {
      Attempt attempt = endpoint.post(body);
      if (attempt.verdict() == Verdict.BAD_SETTINGS) {
        awaitRepair(attempt);
      } else if (attempt.verdict() == Verdict.TRY_AGAIN || attempt.verdict() == Verdict.UNKNOWN) {
        if (attempt.verdict() == Verdict.UNKNOWN && !samples.isEmpty()) {
          mayRepeatUntil(samples.get(samples.size() - 1).second());
        }
        // Jitter, so that a fleet does not come back all at once.
        Duration wait =
            Duration.ofMillis(ThreadLocalRandom.current().nextLong(backoff / 2, backoff));
        Duration asked = min(attempt.retryAfter(), MAX_RETRY_AFTER);
        observer.awaitRetry(attempt.sentence(), asked.isNegative() ? wait : asked.plus(wait));
      } else {
        hasTakenAny |= attempt.verdict() == Verdict.TAKEN;
        return attempt;
      }
    }
  }

  /** Whether the receiver takes requests at all. If not, this has waited for a repair. */
  private boolean samplesAreAtFault() throws InterruptedException {
    if (!hasTakenAny) {
      Attempt empty = post(List.of());
      if (!hasTakenAny) {
        observer.awaitRepair(
            empty.sentence() + " It refused even an empty request. " + Endpoint.URL_REMEDY);
      }
    }
    return hasTakenAny;
  }

  /** The samples are not at fault, so they are kept, and empty requests test the way. */
  private void awaitRepair(Attempt refusal) throws InterruptedException {
    Attempt attempt = refusal;
    while (attempt.verdict() != Verdict.TAKEN && attempt.verdict() != Verdict.BAD_SAMPLES) {
      observer.awaitRepair(attempt.sentence());
      attempt = endpoint.post(WriteRequest.encode(List.of()));
    }
  }

  private static Duration min(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }

  /** A sequence of requests, whose size follows how the last ones fared. */
  private final class Lane {
    private int size = BATCH_SAMPLES;
    private long refusedInARow;

    /** Returns the samples that are left if it has found a new suspect, and else none. */
    List<RemoteSample> send(List<RemoteSample> samples) throws InterruptedException {
      for (int at = 0; at < samples.size(); ) {
        List<RemoteSample> part = samples.subList(at, Math.min(samples.size(), at + size));
        Attempt attempt = post(part);
        if (attempt.verdict() == Verdict.TAKEN) {
          taken(part);
        } else if (part.size() > smallestPart()) {
          size = part.size() / 2;
          continue;
        } else if (samplesAreAtFault()) {
          refused(part, attempt.sentence());
        } else {
          continue;
        }
        at += part.size();
        if (this == usual && isSuspect(part.get(0))) {
          return samples.subList(at, samples.size());
        }
      }
      return List.of();
    }

    private int smallestPart() {
      return (int) Math.max(1, Math.min(BATCH_SAMPLES, refusedInARow / STREAK_SHARE));
    }

    private void taken(List<RemoteSample> part) {
      observer.taken(part.size());
      refusedInARow = 0;
      size = Math.min(BATCH_SAMPLES, 2 * size);
      if (this == suspects) {
        part.forEach(sample -> strikes.remove(sample.series()));
      }
    }

    private void refused(List<RemoteSample> part, String sentence) {
      if (part.get(part.size() - 1).second() <= doubtSecond) {
        observer.taken(0); // The receiver is there, and had these already.
        size = 1;
        return;
      }
      observer.refused(part.size(), sentence);
      if (this == usual && refusedInARow == 0 && strikes.size() < MAX_SUSPECTS) {
        strikes.merge(part.get(0).series(), 1, Integer::sum);
      }
      refusedInARow += part.size();
      size = smallestPart();
    }
  }
}
