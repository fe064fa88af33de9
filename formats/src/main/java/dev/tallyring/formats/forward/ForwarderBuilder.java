package dev.tallyring.formats.forward;

import dev.tallyring.formats.export.Histograms;
import dev.tallyring.formats.internal.forward.ForwardLoop;
import dev.tallyring.formats.internal.forward.ForwardSettings;
import dev.tallyring.formats.internal.remote.Delivery;
import dev.tallyring.formats.internal.remote.Endpoint;
import dev.tallyring.formats.internal.remote.RequestHeaders;
import dev.tallyring.formats.internal.remote.TrustedAuthorities;
import dev.tallyring.formats.internal.sample.HistogramSpec;
import dev.tallyring.query.Selector;
import dev.tallyring.store.Store;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Forwarder}. For one thread. A setting that cannot work throws {@link
 * IllegalArgumentException} with a sentence for the user.
 */
public final class ForwarderBuilder {
  /** At shorter steps, a histogram's many series would outweigh all else. */
  private static final long MIN_HISTOGRAM_STEP_SECONDS = 15;

  private final Store store;
  private final URI url;
  private final Path stateFile;
  private final Map<String, String> labels = new HashMap<>();
  private final RequestHeaders headers = new RequestHeaders();
  private @Nullable Selector selector;
  private long stepSeconds = 1;
  private long delaySeconds = 2;
  private long fromSecond;
  private Histograms histograms = Histograms.all();
  private @Nullable Path authorities;
  private @Nullable SSLContext tls;
  private Consumer<? super ForwardException> listener = failure -> {};

  ForwarderBuilder(Store store, URI url, Path stateFile) {
    Endpoint.check(url);
    this.store = Objects.requireNonNull(store);
    this.url = url;
    this.stateFile = Objects.requireNonNull(stateFile);
  }

  /** Sends only these series. By default all. A state file belongs to one selector. */
  public ForwarderBuilder select(Selector series) {
    selector = Objects.requireNonNull(series);
    return this;
  }

  /**
   * Adds a label to every series, such as the {@code instance} that tells a fleet's hosts apart. A
   * series' own label of that name is sent as {@code exported_NAME}.
   */
  public ForwarderBuilder label(String key, String value) {
    if (!key.matches("(?!__)[A-Za-z_]\\w*") || key.equals(HistogramSpec.BOUND_LABEL)) {
      throw new IllegalArgumentException(
          ("\"" + key + "\" cannot name an added label. Use letters, digits and underscores,")
              + " and neither le nor a name that starts with a digit or __.");
    } else if (value.isEmpty()) {
      throw new IllegalArgumentException("The label " + key + " needs a value.");
    }
    labels.put(key, value);
    return this;
  }

  /**
   * The time between samples: whole seconds that divide a day, by default one. Longer steps also
   * send their peak second.
   */
  public ForwarderBuilder step(Duration length) {
    if (length.toNanosPart() != 0 || length.toSeconds() < 1 || 86_400 % length.toSeconds() != 0) {
      throw new IllegalArgumentException(
          "The step must divide a day into whole seconds, such as 1s, 15s or 1m.");
    }
    stepSeconds = length.toSeconds();
    return this;
  }

  /**
   * How long to wait for a second's data after it ends: up to an hour, by default two seconds. What
   * comes later is in the next total, but in no gauge or peak.
   */
  public ForwarderBuilder delay(Duration length) {
    if (length.isNegative() || length.compareTo(Duration.ofHours(1)) > 0) {
      throw new IllegalArgumentException("The delay can be from nothing to an hour.");
    }
    delaySeconds = length.plusNanos(999_999_999).toSeconds();
    return this;
  }

  /**
   * Where a new state file starts. By default at the oldest data, which totals count either way.
   */
  public ForwarderBuilder from(Instant start) {
    fromSecond = Math.max(0, start.getEpochSecond());
    return this;
  }

  /**
   * Which gauges also get a histogram. By default all, sampled at each step, or each minute if the
   * step is less than 15 seconds.
   */
  public ForwarderBuilder histograms(Histograms chosen) {
    histograms = Objects.requireNonNull(chosen);
    return this;
  }

  /** Authenticates with a bearer token. */
  public ForwarderBuilder bearerToken(Secret token) {
    headers.bearerToken(token::reveal);
    return this;
  }

  /** Authenticates with a user and a password. */
  public ForwarderBuilder basicAuth(String user, Secret password) {
    headers.basicAuth(user, password::reveal);
    return this;
  }

  /** Adds a header to each request, such as Mimir's {@code X-Scope-OrgID}. */
  public ForwarderBuilder header(String name, String value) {
    return header(name, Secret.of(value));
  }

  /** Adds a header whose value is secret, such as an API key. */
  public ForwarderBuilder header(String name, Secret value) {
    headers.add(name, value::reveal);
    return this;
  }

  /** For HTTPS, trusts the certificates in a PEM file in place of the JVM's. */
  public ForwarderBuilder trust(Path pemFile) {
    authorities = Objects.requireNonNull(pemFile);
    return this;
  }

  /** For HTTPS, uses this context in place of {@link #trust}, such as for a client certificate. */
  public ForwarderBuilder tls(SSLContext context) {
    tls = Objects.requireNonNull(context);
    return this;
  }

  /**
   * Whom to tell when sending starts to fail, and at most once a minute of refused samples. It is
   * called on the thread that sends. By default nobody.
   */
  public ForwarderBuilder onError(Consumer<? super ForwardException> handler) {
    listener = Objects.requireNonNull(handler);
    return this;
  }

  /**
   * Starts forwarding, until it is closed. The receiver need not be up.
   *
   * @throws ForwardException if the state file, a secret or the certificates cannot be used
   */
  public Forwarder start() {
    Forwarder forwarder = open(new Supervisor(listener, null));
    forwarder.start();
    return forwarder;
  }

  /**
   * Sends what the store holds now, on this thread. If that includes the last few seconds, it first
   * waits out the {@link #delay}.
   *
   * @param patience how long the receiver may keep failing
   * @return what was sent and refused
   * @throws ForwardException if it could not catch up; the next run carries on
   */
  public ForwardHealth once(Duration patience) {
    return open(new Supervisor(listener, Objects.requireNonNull(patience))).sendOnce();
  }

  private Forwarder open(Supervisor supervisor) {
    long usualStep = stepSeconds < MIN_HISTOGRAM_STEP_SECONDS ? 60 : stepSeconds;
    HistogramSpec spec =
        new HistogramSpec(
            histograms::includes,
            histograms.bucketsPerDoubling(),
            histograms.step().map(Duration::toSeconds).orElse(usualStep));
    ForwardSettings settings =
        new ForwardSettings(
            selector, Map.copyOf(labels), stepSeconds, spec, delaySeconds, fromSecond);
    Endpoint endpoint = null;
    try {
      SSLContext context =
          tls == null && authorities != null ? TrustedAuthorities.read(authorities) : tls;
      endpoint = new Endpoint(url, headers, context);
      ForwardLoop loop =
          new ForwardLoop(store, settings, stateFile, new Delivery(endpoint, supervisor));
      return new Forwarder(store.clock(), endpoint, loop, supervisor);
    } catch (IOException e) {
      if (endpoint != null) {
        endpoint.close();
      }
      throw new ForwardException(String.valueOf(e.getMessage()), /* needsAction= */ true, e);
    }
  }
}
