package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.chart.HtmlPage;
import dev.tallyring.formats.internal.chart.Plot;
import dev.tallyring.formats.internal.chart.Plotter;
import dev.tallyring.formats.internal.chart.SvgChart;
import dev.tallyring.formats.internal.chart.TerminalChart;
import dev.tallyring.formats.internal.question.Periods;
import dev.tallyring.formats.internal.question.StrayLabels;
import dev.tallyring.formats.internal.question.TimeRange;
import dev.tallyring.formats.internal.question.Topic;
import dev.tallyring.store.Kind;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.util.List;

/** {@code tallyring chart}. */
final class ChartCommand implements Command {
  private static final int DEFAULT_TOP = 5;

  private final Usage usage =
      new Usage(
          "chart",
          "Draw a range in the terminal, as SVG or as a web page",
          """
          Each column shows its mean and the band from its lowest to its highest second,
          so a spike of one second shows in a chart of a year. The web page works offline,
          and gives the values under the pointer.
          """,
          """
          tallyring chart metrics game --last 5d
          tallyring chart metrics game --by action --stack -o game.html
          tallyring chart metrics cpu --by host --zone Europe/Brussels -o cpu.svg
          """);
  private final Arg<Path> file =
      usage.value("-o --output", "FILE", ChartCommand::picture, "Write FILE.svg or FILE.html.");
  private final Arg<String> stack =
      usage.flag("--stack", "With --by: stack the means, instead of drawing separate lines.");
  private final Arg<Integer> top =
      usage.value(
          "--top",
          "N",
          Usage.number(0, 99),
          "How many peaks to mark, one for each hill. By default 5.");
  private final Arg<String> title =
      usage.text("--title", "TEXT", "By default the selector, and any --hours.");
  private final Arg<Integer> width =
      usage.value(
          "--width",
          "N",
          Usage.number(20, 10_000),
          "In characters, by default the terminal's; for a file in pixels, by default 1000.");
  private final Arg<Integer> height =
      usage.value("--height", "N", Usage.number(3, 10_000), "In lines, or for a file in pixels.");
  private final Arg<Path> directory = usage.store();

  ChartCommand() {
    usage.declare(Topic.OPTIONS);
  }

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  public void run(Shell shell) {
    Topic topic = new Topic(usage.options(shell.clock()));
    TimeRange range = topic.range();
    if (stack.isGiven() && topic.keys().isEmpty()) {
      throw new UsageException("--stack needs the label to stack by. Add --by KEY.");
    }
    if (file.isGiven() && (width.or(SvgChart.WIDTH) < 400 || height.or(SvgChart.HEIGHT) < 250)) {
      throw new UsageException("A file needs at least --width 400 and --height 250, in pixels.");
    }
    try (Store store = Store.builder(directory.get()).clock(shell.clock()).openReadOnly();
        Snapshot snapshot = store.snapshot()) {
      Selection series = StrayLabels.select(topic.selector(), snapshot, shell::note);
      if (stack.isGiven() && series.metric().kind() == Kind.GAUGE) {
        throw new UsageException("A gauge's samples do not add up. Leave out --stack.");
      }
      Plotter plotter =
          new Plotter(
              snapshot,
              topic.selector(),
              selector -> topic.ungrouped(selector, range),
              new Plotter.Options(
                  title.or(topic.title()),
                  range.zone(),
                  topic.keys(),
                  stack.isGiven(),
                  top.or(DEFAULT_TOP)));
      if (plotter.isEmpty()) {
        throw new CommandException(
            "This range has no data to draw. " + Periods.extent(series, range.zone()));
      }
      range.noteIfOutside(series, shell::note);
      if (file.isGiven()) {
        writeFile(plotter);
        shell.note("Wrote " + file.get() + ".");
      } else {
        int columns = width.isGiven() ? width.get() : Math.max(20, shell.terminal().columns());
        TerminalChart.draw(plotter, columns, height.or(0), shell.terminal().showsColor())
            .forEach(shell.out()::line);
      }
    }
  }

  private void writeFile(Plotter plotter) {
    int pixels = width.or(SvgChart.WIDTH);
    Plot plot = plotter.plot(SvgChart.columnsFor(pixels));
    SvgChart chart = new SvgChart(plot, pixels, height.or(SvgChart.HEIGHT));
    boolean svg = OutputFile.extension(file.get()).equals("svg");
    OutputFile.write(file.get(), out -> out.print(svg ? chart.draw() : HtmlPage.of(plot, chart)));
  }

  private static Path picture(String text) {
    Path path = Usage.path(text);
    if (!List.of("svg", "html", "htm").contains(OutputFile.extension(path))) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is neither kind of chart file. End its name in .svg or .html.");
    }
    return path;
  }
}
