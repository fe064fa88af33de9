package dev.tallyring.spring;

import static dev.tallyring.spring.StoreKeeper.LOG;

import dev.tallyring.query.Step;
import dev.tallyring.spring.TallyringProperties.Tiers;
import dev.tallyring.store.Retention;
import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Store;
import dev.tallyring.store.Tier;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the properties into a store's settings. One that makes no sense is logged and left out, so
 * the store keeps what it had: falling back to a default could expire data for a slip of the pen.
 */
final class StoreSettings {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([kmgt])b", Pattern.CASE_INSENSITIVE);
  private static final Tiers NO_TIERS = new Tiers(null, null, null, null);

  private StoreSettings() {}

  static Store.Builder builderFor(Path directory, TallyringProperties properties) {
    Store.Builder builder =
        Store.builder(directory)
            .onError(failure -> LOG.warn(failure.getMessage(), failure.getCause()));
    Tiers general = properties.retention();
    if (!general.equals(NO_TIERS)) {
      apply("retention", () -> builder.retention(retention(general, Retention.DEFAULT)));
    }
    properties
        .retentionByMetric()
        .forEach(
            (glob, own) ->
                apply(
                    "retention-by-metric[" + glob + "]",
                    () ->
                        builder.retention(
                            glob, retention(own, retention(general, Retention.DEFAULT)))));
    apply("max-size", () -> builder.maxBytes(bytes(properties.maxSize().strip())));
    String maxSeries = properties.maxSeries();
    if (maxSeries != null) {
      apply("max-series", () -> builder.maxSeries(count(maxSeries.strip())));
    }
    return builder;
  }

  private static void apply(String property, Runnable setting) {
    try {
      setting.run();
    } catch (IllegalArgumentException e) {
      LOG.warn("tallyring." + property + " is ignored. " + e.getMessage());
    }
  }

  private static Retention retention(Tiers tiers, Retention others) {
    Retention kept = with(others, Tier.SECOND, tiers.seconds());
    kept = with(kept, Tier.MINUTE, tiers.minutes());
    kept = with(kept, Tier.HOUR, tiers.hours());
    return with(kept, Tier.DAY, tiers.days());
  }

  private static Retention with(Retention retention, Tier tier, @Nullable String duration) {
    return duration == null ? retention : retention.with(tier, Step.parse(duration).longest());
  }

  /** In powers of ten, as {@code tallyring keep} reads and shows sizes; Spring's are of two. */
  private static long bytes(String text) {
    if (text.equalsIgnoreCase("none")) {
      return RetentionPolicy.UNLIMITED;
    }
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a size. Write 500MB, 2GB or none.");
    }
    int thousands = "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1;
    return new BigDecimal(size.group(1)).movePointRight(3 * thousands).longValue();
  }

  private static int count(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new IllegalArgumentException("\"" + text + "\" is not a whole number.");
    }
    return Integer.parseInt(text);
  }
}
