package dev.tallyring.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.chart.Chart;
import dev.tallyring.formats.chart.EmptyChartException;
import dev.tallyring.formats.internal.export.OutputFile;
import dev.tallyring.formats.internal.question.Topic;
import dev.tallyring.query.Aggregate;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code tallyring chart}. */
final class ChartCommand implements Command {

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
          tallyring chart metrics http.seconds --agg p50,p99 --last 1h
          tallyring chart metrics cpu --by host --zone Europe/Brussels -o cpu.svg
          """);
  private final Arg<Path> file =
      usage.value("-o --output", "FILE", ChartCommand::picture, "Write FILE.svg or FILE.html.");
  private final Arg<String> stack =
      usage.flag("--stack", "With --by: stack the means, instead of drawing separate lines.");
  private final Arg<List<Aggregate<?>>> lines =
      usage.value(
          "--agg",
          "LIST",
          Aggregate::parse,
          "The lines to draw in place of the mean: p50,p99. Also min, max, first and last.");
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
    if (stack.isGiven() && topic.keys().isEmpty()) {
      throw new UsageException("--stack needs the label to stack by. Add --by KEY.");
    }
    Chart chart =
        Chart.of(topic.selector())
            .by(topic.keys().toArray(new String[0]))
            .zone(topic.range().zone())
            .refine(topic::refine)
            .title(title.or(topic.title()))
            .onNote(shell::note);
    Optional.ofNullable(topic.range().from()).ifPresent(chart::from);
    Optional.ofNullable(topic.range().to()).ifPresent(chart::to);
    stack.optional().ifPresent(unused -> chart.stacked());
    top.optional().ifPresent(chart::peaks);
    width.optional().ifPresent(chart::width);
    height.optional().ifPresent(chart::height);
    try (Store store = Store.builder(directory.get()).clock(shell.clock()).openReadOnly()) {
      if (lines.isGiven()) {
        chart.lines(lines.get().toArray(new Aggregate<?>[0]));
        try (Snapshot snapshot = store.snapshot()) {
          topic.noteIfTimer(snapshot, lines.get(), shell::note);
        }
      }
      if (file.isGiven()) {
        boolean svg = OutputFile.extension(file.get()).equals("svg");
        byte[] picture = (svg ? chart.svg(store) : chart.html(store)).getBytes(UTF_8);
        OutputFile.write(file.get(), out -> out.write(picture));
        shell.note("Wrote " + file.get() + ".");
      } else {
        chart.width(width.isGiven() ? width.get() : Math.max(20, shell.terminal().columns()));
        shell.out().print((shell.terminal().showsColor() ? chart.colored() : chart).text(store));
      }
    } catch (IOException e) {
      throw ExportCommand.cannotWrite(file.get(), e);
    } catch (EmptyChartException e) {
      throw new CommandException(String.valueOf(e.getMessage()));

    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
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
