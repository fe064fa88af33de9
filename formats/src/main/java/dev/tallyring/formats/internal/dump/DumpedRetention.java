package dev.tallyring.formats.internal.dump;

import static dev.tallyring.formats.internal.dump.JsonObject.damaged;

import dev.tallyring.formats.internal.output.Text;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Spells and reads a store's retention, as members of an export's first line. */
final class DumpedRetention {
  /** Exports of release 0.1 lack this member, and have one retention for all metrics. */
  static final String RULES = "rules";

  private static final String OPT_OUTS = "no_histograms";
  private static final String MAX_BYTES = "max_bytes";

  private DumpedRetention() {}

  /** The members, without braces around them. */
  static String json(RetentionPolicy policy) {
    StringJoiner rules = new StringJoiner(",", "[", "]");
    policy
        .rules()
        .forEach(
            (glob, kept) -> rules.add("{\"metrics\":" + Text.json(glob) + "," + json(kept) + "}"));
    StringJoiner optOuts = new StringJoiner(",", ",\"" + OPT_OUTS + "\":[", "]").setEmptyValue("");
    policy.histogramOptOuts().forEach(glob -> optOuts.add(Text.json(glob)));
    boolean limited = policy.maxBytes() != RetentionPolicy.UNLIMITED;
    return (json(policy.fallback()) + ",\"" + RULES + "\":" + rules + optOuts)
        + (limited ? ",\"" + MAX_BYTES + "\":" + policy.maxBytes() : "");
  }

  static RetentionPolicy read(JsonObject line) {
    RetentionPolicy policy = RetentionPolicy.DEFAULT.with(retention(line));
    for (Object item : line.has(RULES) ? line.get(RULES, List.class) : List.of()) {
      if (!(item instanceof JsonObject rule)) {
        throw damaged("a rule of retention is not an object");
      }
      policy = policy.with(rule.get("metrics", String.class), retention(rule));
    }
    for (Object item : line.has(OPT_OUTS) ? line.get(OPT_OUTS, List.class) : List.of()) {
      if (!(item instanceof String glob)) {
        throw damaged("a glob of metrics is not text");
      }
      policy = policy.withoutHistograms(glob);
    }
    return line.has(MAX_BYTES) ? policy.withMaxBytes(line.get(MAX_BYTES, Long.class)) : policy;
  }

  /**
   * A policy for the data of two stores: it has no size limit, keeps all histograms, and keeps of
   * each of {@code metrics} as much as either did.
   */
  static RetentionPolicy merge(
      RetentionPolicy one, RetentionPolicy other, Iterable<String> metrics) {
    RetentionPolicy merged =
        RetentionPolicy.DEFAULT.with(longest(one.fallback(), other.fallback()));
    for (RetentionPolicy each : List.of(one, other)) {
      for (Map.Entry<String, Retention> rule : each.rules().entrySet()) {
        merged = merged.with(rule.getKey(), rule.getValue());
      }
    }
    for (String metric : metrics) {
      Retention needed = longest(one.of(metric), other.of(metric));
      merged = merged.of(metric).equals(needed) ? merged : merged.with(metric, needed);
    }
    return merged;
  }

  private static Retention longest(Retention one, Retention other) {
    Retention longest = one;
    for (Tier tier : Tier.values()) {
      if (other.of(tier).compareTo(one.of(tier)) > 0) {
        longest = longest.with(tier, other.of(tier));
      }
    }
    return longest;
  }

  private static String json(Retention retention) {
    StringJoiner tiers = new StringJoiner(",", "\"retention\":{", "}");
    for (Tier tier : Tier.values()) {
      tiers.add("\"" + tier + "\":" + retention.of(tier).toSeconds());
    }
    return tiers.toString();
  }

  private static Retention retention(JsonObject holder) {
    Retention retention = Retention.DEFAULT;
    JsonObject tiers = holder.get("retention", JsonObject.class);
    for (Tier tier : Tier.values()) {
      retention = retention.with(tier, Duration.ofSeconds(tiers.get(tier.toString(), Long.class)));
    }
    return retention;
  }
}
