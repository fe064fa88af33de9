package dev.tallyring.web.internal.api;

import static dev.tallyring.query.Aggregate.HISTOGRAM;
import static dev.tallyring.query.Aggregate.MAX;
import static dev.tallyring.query.Aggregate.MAX_AT;
import static dev.tallyring.query.Aggregate.SUM;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.question.Option;
import dev.tallyring.query.Aggregate;
import dev.tallyring.query.Peak;
import dev.tallyring.query.Row;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Selection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** All that one chart draws: the total, its peaks, and the top groups with the rest as one. */
final class PlotRoute implements Route {
  private static final int TOP_GROUPS = 8;
  private static final int MOST_PEAKS = 8;

  /** Up to so many series of "other" are read, which proves more where seconds have expired. */
  private static final int FEW_SERIES = 100;

  private static final Option<Long> FROM = Call.time("from");
  private static final Option<Long> TO = Call.time("to");
  private static final Option<Integer> COLUMNS =
      Option.value("columns", "N", Option.wholeNumber(10, 2_000), "");
  private static final Option<String> BY = Option.value("by", "KEY", text -> text, "");
  private static final Option<Boolean> PERCENTILES = Option.toggle("percentiles", "");
  private static final Option<Boolean> HEAT = Option.toggle("heat", "");

  @Override
  public List<Option<?>> options() {
    return List.of(Call.SELECTOR, Call.COMBINE, FROM, TO, COLUMNS, BY, PERCENTILES, HEAT);
  }

  @Override
  public void answer(Call call, JsonGenerator json) throws IOException {
    long from = call.required(FROM);
    long to = call.required(TO);
    if (from >= to) {
      throw new RequestException(400, "from must be before to.");
    }
    Selection series = call.series();
    int columns = call.options().get(COLUMNS).orElse(1_000);
    PlotGrid grid = PlotGrid.of(series, from, to, columns, CatalogRoute.settledSecond(call));
    new Plot(call, series, grid, json).write();
  }

  private record Plot(Call call, Selection series, PlotGrid grid, JsonGenerator json) {
    void write() throws IOException {
      json.writeStringField("step", grid.step().toString());
      json.writeNumberField("stepSeconds", grid.stepSeconds());
      json.writeStringField("kept", grid.kept().toString());
      json.writeBooleanField("cutsBuckets", grid.cutsBuckets());
      json.writeArrayFieldStart("edges");
      for (int column = 0; column <= grid.columns(); column++) {
        json.writeNumber(grid.edge(column));
      }
      json.writeEndArray();

      Selector selector = call.required(Call.SELECTOR);
      boolean withHeat = call.options().isOn(HEAT);
      PlotTrace total = trace(selector, withHeat ? List.of(MAX_AT, HISTOGRAM) : List.of(MAX_AT));
      total.write("total", json);
      total.writePeakSeconds(json);
      List<Row> summits = total.summits(MOST_PEAKS);
      writePeaks(selector, summits);
      if (withHeat) {
        HeatMap.write(total.rows(), json);
      }
      Optional<String> label = call.options().get(BY);
      if (label.isPresent()) {
        writeGroups(selector, label.get(), rank(label.get(), total), total);
      } else {
        json.writeArrayFieldStart("groups");
        json.writeEndArray();
      }
    }

    private boolean isLevel() {
      return switch (series.metric().kind()) {
        case COUNTER, SPAN -> true;
        case GAUGE -> false;
      };
    }

    private PlotTrace trace(Selector selector, List<Aggregate<?>> more) {
      List<Aggregate<Number>> drawn =
          call.options().isOn(PERCENTILES) ? PlotTrace.WITH_PERCENTILES : PlotTrace.BAND;
      List<Aggregate<?>> asked = new ArrayList<>(drawn);
      asked.addAll(more);
      if (isLevel()) {
        asked.add(SUM);
      }
      List<Row> rows =
          call.query(selector, grid.fromSecond(), grid.toSecond())
              .aggregate(asked)
              .step(grid.step())
              .list(call.snapshot());
      return new PlotTrace(rows, drawn, series, grid);
    }

    private void writePeaks(Selector selector, List<Row> summits) throws IOException {
      json.writeArrayFieldStart("peaks");
      for (Row column : summits) {
        long second = peakSecond(column);
        json.writeStartObject();
        json.writeNumberField("second", second);
        json.writeNumberField("value", column.getDouble(MAX));
        json.writeBooleanField("exact", column.exact() || isKnown(selector, second));
        json.writeEndObject();
      }
      json.writeEndArray();
    }

    /** A peak second can be exact in a column whose mean or percentiles are not. */
    private boolean isKnown(Selector selector, long second) {
      List<Peak> alone = call.second(selector, second).list(call.snapshot());
      return !alone.isEmpty() && alone.get(0).exact();
    }

    private static long peakSecond(Row column) {
      return column.get(MAX_AT).orElseThrow().getEpochSecond();
    }

    private List<String> rank(String label, PlotTrace total) {
      TopGroups ranking = new TopGroups(call, grid, label);
      // A gauge's summaries give the extremes of any series together; a level's do not.
      return isLevel() && series.groupBy(label).size() > TopGroups.FEW_VALUES
          ? ranking.byMakersOfPeaks(total)
          : ranking.byPeak();
    }

    private void writeGroups(Selector selector, String label, List<String> values, PlotTrace total)
        throws IOException {
      // One group is not worth an "other".
      List<String> top = values.size() <= TOP_GROUPS + 1 ? values : values.subList(0, TOP_GROUPS);
      List<PlotTrace> groups = new ArrayList<>();
      Selector others = selector;
      json.writeArrayFieldStart("groups");
      for (String value : top) {
        PlotTrace group = trace(selector.where(label, value), List.of());
        json.writeStartObject();
        json.writeStringField("value", value);
        group.write("trace", json);
        json.writeEndObject();
        groups.add(group);
        others = others.whereNot(label, value);
      }
      json.writeEndArray();
      if (top.size() < values.size()) {
        json.writeObjectFieldStart("other");
        json.writeNumberField("count", values.size() - top.size());
        Selection ofTop = series.where(label, top::contains);
        if (isLevel() && !grid.cutsBuckets() && series.size() - ofTop.size() > FEW_SERIES) {
          List<Row> rows = new OtherLevels(call, grid, series, ofTop).rows(total, groups);
          new PlotTrace(rows, PlotTrace.BAND, series, grid).write("trace", json);
        } else {
          trace(others, List.of()).write("trace", json);
        }
        json.writeEndObject();
      }
    }
  }
}
