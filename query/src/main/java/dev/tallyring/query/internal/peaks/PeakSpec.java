package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.internal.calendar.Stride;
import org.jspecify.annotations.Nullable;

/**
 * What a search for peaks asks for.
 *
 * @param window null for seconds, or for a span's periods of constant level
 * @param aligned whether windows are steps
 * @param top how many peaks each group has at most
 * @param breakdown the label by whose values each peak is split up, if any
 */
public record PeakSpec(
    @Nullable Stride window, boolean aligned, int top, @Nullable String breakdown) {
  public static final PeakSpec DEFAULT =
      new PeakSpec(/* window= */ null, /* aligned= */ false, /* top= */ 10, /* breakdown= */ null);

  public PeakSpec withWindow(Stride length) {
    return new PeakSpec(length, aligned, top, breakdown);
  }

  public PeakSpec withAlignment() {
    return new PeakSpec(window, true, top, breakdown);
  }

  public PeakSpec withTop(int count) {
    return new PeakSpec(window, aligned, count, breakdown);
  }

  public PeakSpec withBreakdown(String label) {
    return new PeakSpec(window, aligned, top, label);
  }

  /** The length of the longest window. */
  public long windowSeconds() {
    return window == null ? 1 : window.longestSeconds();
  }

  /** Whether windows are steps that are longer than a second, and so may differ in length. */
  boolean hasSteps() {
    return aligned && windowSeconds() > 1;
  }
}
