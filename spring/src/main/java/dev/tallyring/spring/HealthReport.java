package dev.tallyring.spring;

import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.store.Health;
import dev.tallyring.store.Store;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the health indicator says. Trouble is {@code UNKNOWN}, which ranks below {@code UP} when
 * Boot adds statuses up, and has the HTTP status 200: lost metrics must not cost the service.
 */
record HealthReport(String status, Map<String, Object> details) {
  static HealthReport of(StoreKeeper keeper, ForwarderKeeper forwarding) {
    Map<String, Object> details = new LinkedHashMap<>();
    List<String> problems = new ArrayList<>();
    details.put("directory", keeper.directory());
    Health health = keeper.ifOpened().map(Store::health).orElse(null);
    if (health == null) {
      problems.add("The store is not open yet. " + keeper.obstacle());
    } else {
      health.failure().ifPresent(failure -> problems.add(String.valueOf(failure.getMessage())));
      details.put("series", health.series());
      details.put("maxSeries", health.maxSeries());
      details.put("droppedEvents", health.droppedEvents());
      details.put("overflowedLookups", health.overflowedLookups());
    }
    forwarding.problem().ifPresent(problems::add);
    ForwardHealth forwarded = forwarding.health().orElse(null);
    if (forwarded != null) {
      details.put("forwardLagSeconds", forwarded.lag().toSeconds());
      details.put("forwardedSamples", forwarded.sentSamples());
      details.put("refusedSamples", forwarded.refusedSamples());
    }
    if (!problems.isEmpty()) {
      details.put("problems", problems);
    }
    return new HealthReport(problems.isEmpty() ? "UP" : "UNKNOWN", details);
  }
}
