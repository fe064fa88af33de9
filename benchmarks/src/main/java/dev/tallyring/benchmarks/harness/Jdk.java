package dev.tallyring.benchmarks.harness;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** An installed JDK, and its feature release, such as 17. */
public record Jdk(Path home, int release) {
  private static final int OLDEST_SUPPORTED = 17;
  private static final int FIRST_WITH_AOT_CACHE = 25;

  /** The one that runs the benchmarks. */
  public static Jdk current() {
    return new Jdk(Path.of(System.getProperty("java.home")), Runtime.version().feature());
  }

  /** Whether the launcher makes an ahead-of-time cache for it. */
  public boolean hasAotCache() {
    return release >= FIRST_WITH_AOT_CACHE;
  }

  /** A JDK in the same directory that has such a cache if this one has none, and the reverse. */
  public Optional<Jdk> counterpart() throws IOException {
    List<Path> homes;
    try (Stream<Path> siblings = Files.list(home.resolve("..").normalize())) {
      homes =
          siblings.filter(other -> Files.isRegularFile(other.resolve("release"))).sorted().toList();
    }
    for (Path other : homes) {
      Properties facts = new Properties();
      try (Reader text = Files.newBufferedReader(other.resolve("release"))) {
        facts.load(text);
      }
      String digits = facts.getProperty("JAVA_VERSION", "").replaceFirst("^\"(\\d+).*|.*", "0$1");
      Jdk jdk = new Jdk(other, Integer.parseInt(digits));
      if (jdk.release >= OLDEST_SUPPORTED && jdk.hasAotCache() != hasAotCache()) {
        return Optional.of(jdk);
      }
    }
    return Optional.empty();
  }

  /** Makes the launcher use it. */
  public ProcessBuilder running(ProcessBuilder launcher) {
    launcher.environment().put("JAVA_HOME", home.toString());
    return launcher;
  }

  @Override
  public String toString() {
    return "Java " + release + (hasAotCache() ? " with its ahead-of-time cache" : "");
  }
}
