package dev.tallyring.spring;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The properties under {@code tallyring}. All are bound as text and read later, since a value that
 * Spring cannot convert would stop the application.
 *
 * @param enabled Whether to record at all.
 * @param directory Directory of the store. Each instance of the application needs its own.
 * @param retention How much each tier keeps.
 * @param retentionByMetric Retention of the metrics that match a pattern, such as [jvm.*].
 * @param maxSize Size that the store stays within, in kB, MB, GB or TB (powers of ten), or "none".
 * @param maxSeries How many series a metric may have in use at once. By default 100,000.
 * @param exclude Meters to leave out, by name. A * stands for any text.
 * @param forward Forwarding by Prometheus remote write.
 */
@ConfigurationProperties(prefix = "tallyring", ignoreInvalidFields = true)
public record TallyringProperties(
    @DefaultValue("true") boolean enabled,
    @DefaultValue("metrics") String directory,
    @DefaultValue Tiers retention,
    @DefaultValue Map<String, Tiers> retentionByMetric,
    @DefaultValue("1GB") String maxSize,
    @Nullable String maxSeries,
    @DefaultValue List<String> exclude,
    @DefaultValue Forward forward) {

  /**
   * How much each tier keeps.
   *
   * @param seconds How long single seconds are kept, such as 12h or 30d. By default 10d.
   * @param minutes How long minutes are kept. By default 90d.
   * @param hours How long hours are kept. By default 5y.
   * @param days How long days are kept. By default 100y.
   */
  public record Tiers(
      @Nullable String seconds,
      @Nullable String minutes,
      @Nullable String hours,
      @Nullable String days) {}

  /**
   * Forwarding by Prometheus remote write.
   *
   * @param url Remote write URL of the receiver. Without it, nothing is forwarded.
   * @param step Time between the samples that are sent.
   * @param labels Labels to add to every series, such as the instance's name.
   * @param headers Extra HTTP headers, such as a tenant's.
   * @param bearerToken Bearer token. Give it by the environment, or use the file.
   * @param bearerTokenFile File that holds a bearer token, read for each request.
   * @param username User for basic authentication.
   * @param password That user's password. Give it by the environment, or use the file.
   * @param passwordFile File that holds that user's password.
   * @param trustFile PEM file with the certificates to trust. By default the JVM's.
   * @param stateFile File that remembers what was sent. By default beside the store's directory.
   */
  public record Forward(
      @Nullable String url,
      @DefaultValue("15s") String step,
      @DefaultValue Map<String, String> labels,
      @DefaultValue Map<String, String> headers,
      @Nullable String bearerToken,
      @Nullable String bearerTokenFile,
      @Nullable String username,
      @Nullable String password,
      @Nullable String passwordFile,
      @Nullable String trustFile,
      @Nullable String stateFile) {

    /** Leaves out all that may hold a secret. */
    @Override
    public String toString() {
      return "Forward[step=" + step + ", labels=" + labels + "]";
    }
  }
}
