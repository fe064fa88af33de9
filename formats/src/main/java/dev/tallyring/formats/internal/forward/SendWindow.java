package dev.tallyring.formats.internal.forward;

import dev.tallyring.formats.internal.remote.RemoteSample;
import dev.tallyring.formats.internal.remote.RemoteSeries;
import java.util.ArrayList;
import java.util.List;

/** The stretch of time from the cursor on that is sent next, and its samples. */
final class SendWindow {
  final long fromSecond;
  final long toSecond;

  /** From this second on, time is recent enough for a silent total to be sampled each minute. */
  final long liveSecond;

  /** Whether no window is expected to follow soon, so that every total is sampled at its end. */
  final boolean isLast;

  final List<RemoteSample> samples = new ArrayList<>();

  SendWindow(long fromSecond, long toSecond, long liveSecond, boolean isLast) {
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    this.liveSecond = liveSecond;
    this.isLast = isLast;
  }

  void add(RemoteSeries series, long second, double value) {
    samples.add(new RemoteSample(series, second, value));
  }
}
