package dev.tallyring.spring;

import static dev.tallyring.spring.StoreKeeper.LOG;

import dev.tallyring.store.RetentionPolicy;
import dev.tallyring.store.Store;
import dev.tallyring.store.micrometer.TallyringMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/**
 * Gives the application's meters a history. The application may inject the {@link Store} and the
 * {@link TallyringMeterRegistry}; if it declares either itself, all of this backs off, so as not to
 * take its directory.
 *
 * <p>Boot 3 and 4 keep their configurations in different packages, so these are named by text.
 */
@AutoConfiguration(
    beforeName = {
      "org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration",
      "org.springframework.boot.actuate.autoconfigure.metrics.export.simple.SimpleMetricsExportAutoConfiguration",
      "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration",
      "org.springframework.boot.micrometer.metrics.autoconfigure.export.simple.SimpleMetricsExportAutoConfiguration"
    })
@ConditionalOnProperty(name = "tallyring.enabled", matchIfMissing = true)
@ConditionalOnMissingBean({Store.class, TallyringMeterRegistry.class})
@EnableConfigurationProperties(TallyringProperties.class)
@Import({EndpointConfiguration.class, HealthConfiguration.class})
public final class TallyringAutoConfiguration {
  TallyringAutoConfiguration() {}

  @Bean
  ShutdownOrder tallyringShutdownOrder(ApplicationContext context) {
    return new ShutdownOrder(context);
  }

  @Bean
  StoreKeeper tallyringStoreKeeper(TallyringProperties properties) {
    try {
      Path directory = Path.of(properties.directory()).toAbsolutePath().normalize();
      return StoreKeeper.start(
          directory.toString(), StoreSettings.builderFor(directory, properties)::open);
    } catch (InvalidPathException e) {
      return StoreKeeper.start(
          properties.directory(),
          () -> {
            throw e;
          });
    }
  }

  /** Its keeper closes it. */
  @Bean(destroyMethod = "")
  Store tallyringStore(StoreKeeper keeper) {
    return DeferredStore.of(keeper);
  }

  /** Nothing need ever ask for it, so it is made also where beans are lazy. */
  @Bean
  @Lazy(false)
  ForwarderKeeper tallyringForwarding(StoreKeeper keeper, TallyringProperties properties) {
    return ForwarderKeeper.of(keeper, properties.forward());
  }

  @Bean
  TallyringMeterRegistry tallyringMeterRegistry(
      Store tallyringStore, TallyringProperties properties) {
    TallyringMeterRegistry registry = new TallyringMeterRegistry(tallyringStore);
    List<String> excluded = properties.exclude();
    registry
        .config()
        .meterFilter(
            MeterFilter.deny(
                id ->
                    excluded.stream()
                        .anyMatch(glob -> RetentionPolicy.matches(glob, id.getName()))))
        .onMeterRegistrationFailed((id, reason) -> LOG.warn(id.getName() + ": " + reason));
    return registry;
  }
}
