package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.remote.Delivery;
import dev.tallyring.formats.internal.remote.RemoteSample;
import dev.tallyring.formats.internal.sample.SampleSchedule;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Moves a cursor through a store: reads a window, sends it, and saves the state. For one thread at
 * a time, but for {@link #currentSecond}.
 *
 * <p>The store is the queue, so nothing is buffered but one window, and its snapshot is closed
 * before the receiver is waited for. The totals in memory run ahead of the state file while a
 * window is sent. If anything fails then they are read from the file again, as after a kill, and
 * the same window is read again and sent from the batch that was under way.
 */
public final class ForwardLoop implements Closeable {
  /** A cursor this far ahead of the clock is reported, and not just waited for. */
  private static final long MAX_AHEAD_SECONDS = 3_600;

  private final Store store;
  private final ForwardSettings settings;
  private final Path statePath;
  private final StateFile file;
  private final Delivery delivery;

  /** Null while it may differ from the file's. */
  private @Nullable ForwardState saved;

  private volatile long currentSecond;

  /** Takes the state file, and checks it. */
  public ForwardLoop(Store store, ForwardSettings settings, Path statePath, Delivery delivery)
      throws IOException {
    this.store = store;
    this.settings = settings;
    this.statePath = statePath;
    this.delivery = delivery;
    file = new StateFile(statePath);
    try {
      ForwardState state = load();
      saved = state;
      boolean started = state.cursorSecond != ForwardState.NOT_STARTED;
      currentSecond = started ? state.cursorSecond : nowSecond();
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** The receiver has all that the store holds before this second. Any thread may call it. */
  public long currentSecond() {
    return currentSecond;
  }

  /** Sends the steps that have closed. Returns the milliseconds until the next one does. */
  public long sendClosedSteps() throws IOException, InterruptedException {
    long closed =
        SampleSchedule.floor(nowSecond() - settings.delaySeconds(), settings.stepSeconds());
    sendUntil(closed, /* follows= */ true);
    long nextSecond = closed + settings.stepSeconds() + settings.delaySeconds();
    return Math.min(settings.stepSeconds() * 1_000, nextSecond * 1_000 - store.clock().millis());
  }

  /** Sends all that the store holds up to the present, and takes its last seconds as closed. */
  public void sendAll() throws IOException, InterruptedException {
    sendUntil(nowSecond() + 1, /* follows= */ false);
  }

  /** As {@link #sendAll}, for a store whose writer may go on: it waits until its seconds close. */
  public void sendAllOnceClosed() throws IOException, InterruptedException {
    long end = saved == null ? 0 : saved.cursorSecond + 1; // Late data needs a second of its own.
    try (Snapshot snapshot = store.snapshot()) {
      end = Math.max(end, new WindowReader(snapshot, settings, new ForwardState()).endSecond());
    }
    end = Math.min(end, nowSecond() + 2);
    Thread.sleep(Math.max(0, (end + settings.delaySeconds()) * 1_000 - store.clock().millis()));
    sendUntil(Math.max(end, nowSecond() - settings.delaySeconds()), /* follows= */ false);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void sendUntil(long closedSecond, boolean follows)
      throws IOException, InterruptedException {
    while (true) {
      ForwardState state = saved != null ? saved : load();
      saved = null;
      Optional<SendWindow> window = read(state, closedSecond, follows);
      if (window.isEmpty()) {
        if (state.hasChanges()) {
          file.save(state);
        }
        saved = state;
        checkClock(state);
        currentSecond = closedSecond;
        return;
      }
      currentSecond = state.cursorSecond;
      send(window.get(), state);
      saved = state;
      if (state.cursorSecond >= closedSecond) {
        currentSecond = closedSecond;
        return;
      }
    }
  }

  private Optional<SendWindow> read(ForwardState state, long closedSecond, boolean follows)
      throws IOException {
    try (Snapshot snapshot = store.snapshot()) {
      WindowReader reader = new WindowReader(snapshot, settings, state);
      if (state.cursorSecond == ForwardState.NOT_STARTED) {
        if (!reader.start(closedSecond)) {
          return Optional.empty();
        }
        file.save(state);
      }
      return reader.next(closedSecond, nowSecond(), follows);
    }
  }

  private void send(SendWindow window, ForwardState state)
      throws IOException, InterruptedException {
    List<RemoteSample> samples = window.samples;
    if (state.isSending()) {
      samples.removeIf(sample -> sample.second() < state.batchFirstSecond);
      delivery.mayRepeatUntil(state.batchLastSecond);
    }
    state.windowEndSecond = window.toSecond;
    for (int at = 0; at < samples.size(); at += Delivery.BATCH_SAMPLES) {
      List<RemoteSample> batch =
          samples.subList(at, Math.min(samples.size(), at + Delivery.BATCH_SAMPLES));
      state.batchFirstSecond = batch.get(0).second();
      state.batchLastSecond = Math.max(state.batchLastSecond, batch.get(batch.size() - 1).second());
      file.savePosition(state);
      currentSecond =
          Math.max(window.fromSecond, Math.min(window.toSecond, state.batchFirstSecond));
      delivery.send(batch);
    }
    state.cursorSecond = window.toSecond;
    file.save(state);
  }

  private ForwardState load() throws IOException {
    ForwardState state = file.load();
    String selector = settings.selector() == null ? "" : settings.selector().toString();
    if (state.cursorSecond != ForwardState.NOT_STARTED && !state.selector.equals(selector)) {
      throw new IOException(
          (statePath + " belongs to a forwarder of ")
              + (state.selector.isEmpty() ? "all metrics" : state.selector)
              + ". Give each selector a state file of its own.");
    }
    state.selector = selector;
    file.save(state);
    return state;
  }

  private void checkClock(ForwardState state) throws IOException {
    long ahead = state.cursorSecond - nowSecond();
    if (ahead > MAX_AHEAD_SECONDS) {
      throw new IOException(
          (statePath + " has reached " + Instant.ofEpochSecond(state.cursorSecond) + ", which is ")
              + (Numbers.count(ahead, "second") + " ahead of the clock.")
              + " Set the clock right, or delete the file and start from a time of your choice.");
    }
  }

  private long nowSecond() {
    return Math.floorDiv(store.clock().millis(), 1_000);
  }
}
