package dev.tallyring.formats.internal.dump;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import java.util.List;
import java.util.Map;

/** Writes the lossless {@code jsonl} export, whose lines docs/export.md specifies. */
public final class DumpWriter {
  static final long VERSION = 1;

  private final Output out;
  private final StringBuilder line = new StringBuilder();
  private long entries;

  private DumpWriter(Output out) {
    this.out = out;
  }

  /** Writes all that the snapshot knows of these series, on the caller's thread. */
  public static void write(Output out, Snapshot snapshot, List<Selection> metrics) {
    DumpWriter writer = new DumpWriter(out);
    writer.header(snapshot);
    for (Selection series : metrics) {
      writer.metric(series, snapshot.select(series.metric().name()).orElseThrow());
    }
    out.line("{\"entries\":" + writer.entries + "}");
  }

  private void header(Snapshot snapshot) {
    out.line(
        ("{\"tallyring\":" + VERSION + "," + DumpedRetention.json(snapshot.retentionPolicy()))
            + (",\"incomplete\":"
                + LostPeriods.json(LostPeriods.incomplete(snapshot::resolutionAt)))
            + "}");
  }

  private void metric(Selection series, Selection whole) {
    Metric metric = series.metric();
    String opening = "{\"metric\":" + Text.json(metric.name());
    out.line(
        opening
            + ",\"kind\":\""
            + metric.kind()
            + "\",\"series\":"
            + series.size()
            + ",\"first\":"
            + metric.firstSecond()
            + ",\"last\":"
            + metric.lastSecond()
            + periods("incomplete", LostPeriods.incomplete(series, whole))
            + periods("dropped", LostPeriods.dropped(series))
            + "}");
    series.dumpWithRollUps(entry -> entry(opening, entry));
  }

  private static String periods(String name, List<LostPeriods.LostPeriod> periods) {
    return periods.isEmpty() ? "" : ",\"" + name + "\":" + LostPeriods.json(periods);
  }

  private void entry(String opening, Entry entry) {
    line.setLength(0);
    line.append(opening);
    // A roll-up is a line of its own sort, so that scripts that add up entries pass over it.
    boolean rollUp = entry.total() && !entry.labels().isEmpty();
    if (rollUp) {
      Map.Entry<String, String> label = entry.labels().entrySet().iterator().next();
      line.append(",\"rollup\":{\"label\":").append(Text.json(label.getKey()));
      line.append(",\"value\":").append(Text.json(label.getValue()));
    } else if (entry.total()) {
      line.append(",\"total\":true");
    } else {
      object("labels", entry.labels());
    }
    line.append(",\"tier\":\"").append(entry.tier());
    line.append("\",\"start\":").append(entry.startSecond());
    object("fields", entry.fields());
    out.line(line.append(rollUp ? "}}" : "}"));
    entries += rollUp ? 0 : 1;
  }

  private void object(String name, Map<String, ?> members) {
    line.append(",\"").append(name).append("\":{");
    String comma = "";
    for (Map.Entry<String, ?> member : members.entrySet()) {
      line.append(comma).append(Text.json(member.getKey())).append(':');
      if (member.getValue() instanceof String text) {
        line.append(Text.json(text));
      } else if (member.getValue() instanceof Double value) {
        line.append(Numbers.shortest(value)); // Its point tells it from a long.
      } else {
        line.append(member.getValue());
      }
      comma = ",";
    }
    line.append('}');
  }
}
