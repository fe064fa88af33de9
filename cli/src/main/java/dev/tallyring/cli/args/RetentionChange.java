package dev.tallyring.cli.args;

import dev.tallyring.formats.internal.output.Times;
import dev.tallyring.query.Step;
import dev.tallyring.store.Retention;
import dev.tallyring.store.Tier;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The text {@code second=10d,minute=90d}: new lengths for some tiers. */
public final class RetentionChange {
  private final Map<Tier, Duration> kept = new EnumMap<>(Tier.class);

  /** Throws {@link IllegalArgumentException} for the user if the text is malformed. */
  public RetentionChange(String text) {
    for (String part : text.split(",", -1)) {
      int equals = part.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(
            "\"" + part + "\" names no tier and duration. Write second=10d,minute=90d.");
      }
      Tier tier = tier(part.substring(0, equals).strip());
      if (kept.put(tier, Step.parse(part.substring(equals + 1)).longest()) != null) {
        throw new IllegalArgumentException("The " + tier + " tier is named twice. Name it once.");
      }
    }
    Retention unused = applyTo(Retention.DEFAULT); // Checks the limits before a store is opened.
  }

  public Retention applyTo(Retention retention) {
    Retention changed = retention;
    for (Map.Entry<Tier, Duration> entry : kept.entrySet()) {
      changed = changed.with(entry.getKey(), entry.getValue());
    }
    return changed;
  }

  /** A whole retention, as the constructor reads it. */
  public static String spell(Retention retention) {
    StringJoiner text = new StringJoiner(",");
    for (Tier tier : Tier.values()) {
      text.add(tier + "=" + Times.kept(retention.of(tier)));
    }
    return text.toString();
  }

  private static Tier tier(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (Tier tier : Tier.values()) {
      if (lower.equals(tier.toString()) || lower.equals(tier + "s")) {
        return tier;
      }
    }
    throw new IllegalArgumentException(
        "There is no tier \"" + name + "\". Use second, minute, hour or day.");
  }
}
