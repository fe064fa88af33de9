package dev.tallyring.store.internal.state;

import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Tier;
import dev.tallyring.store.internal.io.ByteReader;
import dev.tallyring.store.internal.io.ByteWriter;
import java.time.Duration;

/** What a store was told to keep, and how many series it may have. */
public record Limits(RetentionPolicy policy, int maxSeries) {
  static Limits read(ByteReader in) {
    try {
      RetentionPolicy policy = RetentionPolicy.DEFAULT.with(readRetention(in));
      for (int count = in.getCount(); count > 0; count--) {
        policy = policy.with(in.getText(), readRetention(in));
      }
      for (int count = in.getCount(); count > 0; count--) {
        policy = policy.withoutHistograms(in.getText());
      }
      return new Limits(policy.withMaxBytes(in.getVarint()), (int) in.getAtMost(Integer.MAX_VALUE));
    } catch (IllegalArgumentException e) {
      throw in.damage("its limits are impossible");
    }
  }

  static Retention readRetention(ByteReader in) {
    Retention retention = Retention.DEFAULT;
    for (Tier tier : Tier.values()) {
      try {
        retention = retention.with(tier, Duration.ofSeconds(in.getVarint()));
      } catch (IllegalArgumentException e) {
        throw in.damage("the retention is impossible");
      }
    }
    return retention;
  }

  void write(ByteWriter out) {
    write(policy.fallback(), out);
    out.putVarint(policy.rules().size());
    policy.rules().forEach((glob, retention) -> write(retention, out.putText(glob)));
    out.putVarint(policy.histogramOptOuts().size());
    policy.histogramOptOuts().forEach(out::putText);
    out.putVarint(policy.maxBytes()).putVarint(maxSeries);
  }

  private static void write(Retention retention, ByteWriter out) {
    for (Tier tier : Tier.values()) {
      out.putVarint(retention.of(tier).toSeconds());
    }
  }
}
