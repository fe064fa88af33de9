package dev.tallyring.spring;

import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The health indicator. Boot 4 has moved its interface, so there is one for each generation. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "management.health.tallyring.enabled", matchIfMissing = true)
final class HealthConfiguration {
  private static final String OF_BOOT_3 = "org.springframework.boot.actuate.health.HealthIndicator";
  private static final String OF_BOOT_4 =
      "org.springframework.boot.health.contributor.HealthIndicator";

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = OF_BOOT_3)
  static final class OnBoot3 {
    @Bean
    HealthIndicator tallyringHealthIndicator(StoreKeeper keeper, ForwarderKeeper forwarding) {
      return () -> {
        HealthReport report = HealthReport.of(keeper, forwarding);
        return Health.status(report.status()).withDetails(report.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = OF_BOOT_4)
  @ConditionalOnMissingClass(OF_BOOT_3)
  static final class OnBoot4 {
    @Bean
    org.springframework.boot.health.contributor.HealthIndicator tallyringHealthIndicator(
        StoreKeeper keeper, ForwarderKeeper forwarding) {
      return () -> {
        HealthReport report = HealthReport.of(keeper, forwarding);
        return org.springframework.boot.health.contributor.Health.status(report.status())
            .withDetails(report.details())
            .build();
      };
    }
  }
}
