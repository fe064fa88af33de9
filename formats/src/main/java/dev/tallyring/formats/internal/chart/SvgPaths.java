package dev.tallyring.formats.internal.chart;

import static dev.tallyring.formats.internal.chart.Viewport.px;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

/** The SVG path data of some columns. Each stretch with data is a subpath, so gaps stay open. */
final class SvgPaths {
  private final Viewport frame;

  private final List<List<Integer>> stretches = new ArrayList<>();

  /**
   * A gauge that is sampled less often than once a column has empty columns where nothing is
   * missing. If {@code sampled}, those of the usual length are bridged.
   */
  SvgPaths(Viewport frame, IntPredicate hasData, boolean sampled) {
    this.frame = frame;

    List<Integer> filled = new ArrayList<>();
    for (int column = 0; column < frame.columns(); column++) {
      if (hasData.test(column)) {
        filled.add(column);
      }
    }
    int reach = sampled ? usualDistance(filled) : 1;
    for (int i = 0; i < filled.size(); i++) {
      if (i == 0 || filled.get(i) - filled.get(i - 1) > reach) {
        stretches.add(new ArrayList<>());
      }
      stretches.get(stretches.size() - 1).add(filled.get(i));
    }
  }

  /** A line through a value of each column. A lone column is a dot. */
  String line(double[] values) {
    StringBuilder path = new StringBuilder();
    for (List<Integer> stretch : stretches) {
      char command = 'M';
      for (int column : stretch) {
        point(path.append(command), frame.x(column + 0.5), frame.y(values[column]));
        command = ' ';
      }
      path.append(stretch.size() == 1 ? "h0" : "");
    }
    return path.toString();
  }

  /** The area between two values of each column, at the column's full width. */
  String area(double[] lower, double[] upper) {
    StringBuilder path = new StringBuilder();
    for (List<Integer> stretch : stretches) {
      char command = 'M';
      for (int column : stretch) {
        point(path.append(command), frame.x(column), frame.y(upper[column]));
        path.append('H').append(px(frame.x(column + 1)));
        command = 'L';
      }
      for (int i = stretch.size() - 1; i >= 0; i--) {
        int column = stretch.get(i);
        point(path.append('L'), frame.x(column + 1), frame.y(lower[column]));
        path.append('H').append(px(frame.x(column)));
      }
      path.append('Z');
    }
    return path.toString();
  }

  /** The distance in columns that nine in ten neighbours stay within, and a little more. */
  private int usualDistance(List<Integer> filled) {
    List<Integer> distances = new ArrayList<>();
    for (int i = 1; i < filled.size(); i++) {
      distances.add(filled.get(i) - filled.get(i - 1));
    }
    Collections.sort(distances);
    int usual = distances.isEmpty() ? 1 : distances.get((distances.size() - 1) * 9 / 10);
    return Math.min(usual + usual / 2, frame.columns() / 20);
  }

  private static void point(StringBuilder path, double x, double y) {
    path.append(px(x)).append(',').append(px(y));
  }
}
