package dev.tallyring.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RetentionPolicyTest {
  @Test
  void globsMatchAsTheirRegularExpressionsDo() {
    Random random = new Random(0);
    int matches = 0;
    for (int trial = 0; trial < 5_000; trial++) {
      String glob = text(random, "ab.*?");
      String name = text(random, "ab.");
      boolean expected =
          name.matches(glob.replace(".", "\\.").replace("*", ".*").replace('?', '.'));
      assertThat(RetentionPolicy.matches(glob, name))
          .as("%s on %s", glob, name)
          .isEqualTo(expected);
      matches += expected ? 1 : 0;
    }
    assertThat(matches).isGreaterThan(100);
  }

  @Test
  void aRuleThatIsSetAgainBecomesTheLast() {
    RetentionPolicy policy =
        RetentionPolicy.DEFAULT.with("a*", Workload.TIGHT).with("*", Retention.DEFAULT);
    assertThat(policy.of("ab")).isEqualTo(Retention.DEFAULT);
    assertThat(policy.with("a*", Workload.TIGHT).of("ab")).isEqualTo(Workload.TIGHT);
    assertThat(policy.with("a*", Workload.TIGHT)).isNotEqualTo(policy);
    assertThat(policy.without("*").of("ab")).isEqualTo(Workload.TIGHT);
  }

  private static String text(Random random, String alphabet) {
    return random
        .ints(random.nextInt(6), 0, alphabet.length())
        .mapToObj(i -> alphabet.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}
