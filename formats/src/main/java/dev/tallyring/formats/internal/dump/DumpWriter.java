package dev.tallyring.formats.internal.dump;

import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.Entry;
import dev.tallyring.store.Metric;
import dev.tallyring.store.Resolution;
import dev.tallyring.store.Selection;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Tier;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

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
      writer.metric(series);
    }
    out.line("{\"entries\":" + writer.entries + "}");
  }

  private void header(Snapshot snapshot) {
    StringJoiner retention = new StringJoiner(",", "{", "}");
    for (Tier tier : Tier.values()) {
      retention.add("\"" + tier + "\":" + snapshot.retention().of(tier).toSeconds());
    }
    StringJoiner incomplete = new StringJoiner(",", "[", "]");
    for (long second = 0; second < Snapshot.END_OF_TIME_SECOND; ) {
      Resolution stretch = snapshot.resolutionAt(second);
      if (!stretch.complete()) {
        incomplete.add("{\"from\":" + second + ",\"to\":" + stretch.endSecond() + "}");
      }
      second = stretch.endSecond();
    }
    out.line(
        "{\"tallyring\":"
            + VERSION
            + ",\"retention\":"
            + retention
            + ",\"incomplete\":"
            + incomplete
            + "}");
  }

  private void metric(Selection series) {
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
            + "}");
    series.dumpWithRollUps(entry -> entry(opening, entry));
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
