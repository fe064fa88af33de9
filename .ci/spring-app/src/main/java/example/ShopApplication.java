package example;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application that knows nothing of Tallyring. */
@SpringBootApplication
@RestController
public class ShopApplication {
  private final MeterRegistry meters;

  ShopApplication(MeterRegistry meters) {
    this.meters = meters;
  }

  public static void main(String[] args) {
    SpringApplication.run(ShopApplication.class, args);
  }

  /** Hashing the password of each request would be most of the check's work. */
  @Bean
  @SuppressWarnings("deprecation")
  static PasswordEncoder passwordEncoder() {
    return NoOpPasswordEncoder.getInstance();
  }

  @GetMapping("/work")
  String work(@RequestParam int millis) {
    meters.timer("work").record(Duration.ofMillis(millis));
    return "";
  }

  @GetMapping("/slow")
  String slow() throws InterruptedException {
    System.out.println("The slow request has begun.");
    Thread.sleep(1_500);
    return "";
  }
}
