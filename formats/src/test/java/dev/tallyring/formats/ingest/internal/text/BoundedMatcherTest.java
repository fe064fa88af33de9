package dev.tallyring.formats.ingest.internal.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BoundedMatcherTest {
  private static final String[] PARTS =
      "a b ab 1 . \\d+ \\s [^a] [ab]*+ (a|b1)? (?>a|ab) (?i)A $ ^ \\b \\B \\Z \\R (?=b) (?!a1) (?<=a) (?<!b) | a{2,} .*? \\w\\w\\w"
          .split(" ", -1);

  @Test
  void findsWhatTheEngineFindsByTryingEveryPosition() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 2000; round++) {
      StringBuilder source = new StringBuilder();
      random.ints(1 + random.nextInt(4), 0, PARTS.length).forEach(i -> source.append(PARTS[i]));
      Pattern pattern = Pattern.compile(source.toString(), Pattern.MULTILINE);
      BoundedMatcher bounded = new BoundedMatcher(pattern, pattern.pattern());
      for (int count = 0; count < 10; count++) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(30), 0, 7).forEach(i -> text.append("aab1 \r\n".charAt(i)));
        byte[] bytes = ("xa" + text + "b".repeat(Ascii.PADDING)).getBytes(US_ASCII);
        Matcher plain = pattern.matcher(text);

        assertThat(
                bounded.find(bytes, 2, 2 + text.length())
                    ? (bounded.start(0) - 2) + "-" + (bounded.end(0) - 2)
                    : "none")
            .as("%s in %s", source, text)
            .isEqualTo(plain.find() ? plain.start() + "-" + plain.end() : "none");
      }
    }
  }
}
