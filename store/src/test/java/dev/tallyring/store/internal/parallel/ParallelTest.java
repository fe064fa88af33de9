package dev.tallyring.store.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ParallelTest {
  @Test
  void theCallerDoesWhatTheExecutorDoesNot() throws IOException {
    List<Runnable> late = new ArrayList<>();
    Executor refusing =
        task -> {
          throw new RejectedExecutionException();
        };
    for (Executor executor : List.of(late::add, refusing)) {
      List<Integer> done = new ArrayList<>();
      new Parallel(executor, 2).share(3, () -> done::add);
      late.forEach(Runnable::run);
      assertThat(done).containsExactly(0, 1, 2);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void borrowedThreadsShareSeveralRoundsAndAreGivenBack() throws Exception {
    List<Thread> threads = new ArrayList<>();
    Phaser allAtWork = new Phaser(3);
    try (StandbyWorkers workers = new StandbyWorkers()) {
      workers.borrow(task -> threads.add(new Thread(task)), 2);
      threads.forEach(Thread::start);
      for (int round = 0; round < 2; round++) {
        new Parallel(workers, 2).share(3, () -> job -> allAtWork.arriveAndAwaitAdvance());
      }
    }
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(allAtWork.getPhase()).isEqualTo(2);
  }

  @Test
  void aFailureIsThrownOnceEveryHandHasStopped() {
    Thread caller = Thread.currentThread();
    Phaser allAtWork = new Phaser(3);
    AtomicInteger finished = new AtomicInteger();
    Parallel.Worker worker =
        job -> {
          allAtWork.arriveAndAwaitAdvance();
          if (Thread.currentThread().equals(caller)) {
            return;
          }
          LockSupport.parkNanos(20_000_000);
          finished.incrementAndGet();
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(
            () -> new Parallel(task -> new Thread(task).start(), 2).share(3, () -> worker))
        .isInstanceOf(IOException.class);
    assertThat(finished).hasValue(2);
  }
}
