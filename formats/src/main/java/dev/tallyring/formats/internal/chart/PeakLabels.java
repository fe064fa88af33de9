package dev.tallyring.formats.internal.chart;

import static dev.tallyring.formats.internal.chart.Viewport.px;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Marks the peaks of an SVG chart and labels them, the highest first. One that has no room for its
 * value and time gets its rank, which a footnote explains.
 */
final class PeakLabels {
  private static final double CHAR_PIXELS = 6.6;
  private static final double HEIGHT = 28;
  private static final double RANK_HEIGHT = 12;
  private static final double GAP = 8;

  private record Box(double left, double top, double right, double bottom, String anchor) {
    boolean overlaps(Box other) {
      return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }

    double anchorX() {
      return switch (anchor) {
        case "start" -> left;
        case "end" -> right;
        default -> (left + right) / 2;
      };
    }
  }

  /** The elements to draw over the data. */
  final StringBuilder svg = new StringBuilder();

  /** The value and time of each peak that shows only its rank. */
  final List<String> footnotes = new ArrayList<>();

  private final Plot plot;
  private final Viewport frame;
  private final List<Box> taken = new ArrayList<>();

  PeakLabels(Plot plot, Viewport frame) {
    this.plot = plot;
    this.frame = frame;
    for (Plot.Mark mark : plot.marks) {
      taken.add(new Box(x(mark) - 4, y(mark) - 4, x(mark) + 4, frame.bottom(), "")); // The spike.
    }
    for (int i = 0; i < plot.marks.size(); i++) {
      draw(plot.marks.get(i), "#" + (i + 1));
    }
  }

  private void draw(Plot.Mark mark, String rank) {
    String value = mark.value() + (mark.peak().exact() ? "" : " ~");
    String time = plot.clock(mark.second());
    svg.append("<circle class=\"dot\" cx=\"" + px(x(mark)) + "\" cy=\"" + px(y(mark)))
        .append("\" r=\"3.5\" stroke=\"#fff\" stroke-width=\"1.5\" fill=\"")
        .append(SvgChart.color(plot.owner(mark)))
        .append("\"><title>" + value + " at " + time + "</title></circle>\n");
    double width = CHAR_PIXELS * Math.max(time.length(), value.length() * 1.3);
    Optional<Box> room = firstFree(placesAround(mark, width, HEIGHT));
    if (room.isPresent()) {
      taken.add(room.get());
      text(room.get(), 12, "ink", "font-size=\"13\" font-weight=\"600\"", value);
      text(room.get(), 26, "dim", "font-size=\"11\"", time);
    } else {
      List<Box> places = placesAround(mark, CHAR_PIXELS * 1.2 * rank.length(), RANK_HEIGHT);
      Box box = firstFree(places).orElse(places.get(0));
      taken.add(box);
      text(box, 11, "ink", "font-size=\"11\"", rank);
      footnotes.add(rank + ": " + value + " at " + time);
    }
  }

  /** Above the dot, to its right and to its left. */
  private List<Box> placesAround(Plot.Mark mark, double width, double height) {
    double x = x(mark);
    double y = y(mark);
    return List.of(
        new Box(x - width / 2, y - GAP - height, x + width / 2, y - GAP, "middle"),
        new Box(x + GAP, y - height + 4, x + GAP + width, y + 4, "start"),
        new Box(x - GAP - width, y - height + 4, x - GAP, y + 4, "end"));
  }

  private Optional<Box> firstFree(List<Box> places) {
    return places.stream()
        .filter(box -> box.left >= frame.left() && box.right <= frame.right())
        .filter(box -> box.top >= frame.top() - HEIGHT / 2)
        .filter(box -> taken.stream().noneMatch(box::overlaps))
        .findFirst();
  }

  private void text(Box box, int baseline, String style, String font, String text) {
    svg.append("<text class=\"halo " + style + "\" " + font + " text-anchor=\"" + box.anchor)
        .append("\" x=\"" + px(box.anchorX()) + "\" y=\"" + px(box.top + baseline) + "\">")
        .append(text + "</text>\n");
  }

  private double x(Plot.Mark mark) {
    return frame.x(plot.slots.slotOf(mark.second()) + 0.5);
  }

  private double y(Plot.Mark mark) {
    return frame.y(mark.peak().value().doubleValue());
  }
}
