package dev.tallyring.spring;

import static dev.tallyring.spring.StoreKeeper.LOG;

import dev.tallyring.formats.export.Histograms;
import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.formats.forward.ForwarderBuilder;
import dev.tallyring.formats.forward.Secret;
import dev.tallyring.query.Step;
import dev.tallyring.store.Store;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The forwarder, if one is asked for, from when the store is open. Thread-safe. */
final class ForwarderKeeper implements AutoCloseable {
  /** How far back the very first forwarding starts. Prometheus refuses what is much older. */
  private static final Duration FIRST_REACH = Duration.ofMinutes(30);

  private final TallyringProperties.Forward settings;
  private volatile @Nullable Forwarder forwarder;
  private volatile @Nullable String failureToStart;

  private ForwarderKeeper(TallyringProperties.Forward settings) {
    this.settings = settings;
  }

  static ForwarderKeeper of(StoreKeeper keeper, TallyringProperties.Forward settings) {
    ForwarderKeeper forwarding = new ForwarderKeeper(settings);
    String url = settings.url();
    if (url != null && !url.isBlank()) {
      keeper.whenOpen(store -> forwarding.start(store, url, keeper.directory()));
    }
    return forwarding;
  }

  private void start(Store store, String url, String directory) {
    try {
      String state = settings.stateFile() != null ? settings.stateFile() : directory + ".forward";
      forwarder = configure(Forwarder.builder(store, new URI(url), Path.of(state))).start();
      return;
    } catch (URISyntaxException e) {
      failureToStart = "tallyring.forward.url is not a URL: " + e.getReason() + ".";
    } catch (RuntimeException e) {
      failureToStart = e.getMessage();
    }
    LOG.warn("Nothing is forwarded. " + failureToStart);
  }

  private ForwarderBuilder configure(ForwarderBuilder builder) {
    builder
        .step(Step.parse(settings.step()).longest())
        .from(Instant.now().minus(FIRST_REACH))
        .histograms(Histograms.of("*.seconds"))
        .onError(failure -> LOG.warn(failure.getMessage()));
    settings.labels().forEach(builder::label);
    settings.headers().forEach((name, value) -> builder.header(name, Secret.of(value)));
    file(settings.trustFile()).ifPresent(builder::trust);
    secret(settings.bearerTokenFile(), settings.bearerToken()).ifPresent(builder::bearerToken);
    String username = settings.username();
    Optional<Secret> password = secret(settings.passwordFile(), settings.password());
    if (username != null && password.isPresent()) {
      builder.basicAuth(username, password.get());
    } else if (username != null || password.isPresent()) {
      throw new IllegalArgumentException(
          "tallyring.forward.username goes with password or password-file. Give both.");
    }
    return builder;
  }

  private static Optional<Secret> secret(@Nullable String fileName, @Nullable String text) {
    return file(fileName).map(Secret::file).or(() -> Optional.ofNullable(text).map(Secret::of));
  }

  private static Optional<Path> file(@Nullable String name) {
    return Optional.ofNullable(name).map(Path::of);
  }

  Optional<ForwardHealth> health() {
    return Optional.ofNullable(forwarder).map(Forwarder::health);
  }

  /** Why nothing is being forwarded, for as long as that lasts. */
  Optional<String> problem() {
    return Optional.ofNullable(failureToStart)
        .or(() -> health().flatMap(ForwardHealth::failure).map(Throwable::getMessage));
  }

  /** Sends the last seconds. */
  @Override
  public void close() {
    Optional.ofNullable(forwarder).ifPresent(Forwarder::close);
  }
}
