package dev.tallyring.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads the sources of every module of the product, and holds them to docs/architecture.md. */
class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("store", "query", "formats", "web", "spring", "cli");

  private static final Pattern COMMENT = Pattern.compile("(?s)/\\*\\*.*?\\*/");
  private static final Pattern TYPE = Pattern.compile("(dev\\.tallyring(?:\\.[a-z0-9]+)+)\\.[A-Z]");
  private static final Pattern CLASS_NAME = Pattern.compile("`([A-Z]\\w+)`");

  private record Source(String pack, String name, Set<String> usedPackages) {}

  @Test
  void packagesDependOnEachOtherInOneDirection() throws IOException {
    Map<String, Set<String>> uses = new TreeMap<>();
    for (Source source : sources()) {
      for (String used : source.usedPackages()) {
        if (!used.equals(source.pack()) && !isImplementationOf(source.pack(), used)) {
          uses.computeIfAbsent(source.pack(), unused -> new TreeSet<>()).add(used);
        }
      }
    }
    assertThat(uses).containsKey("dev.tallyring.store.internal.tiers");
    assertThat(cycles(uses)).isEmpty();
  }

  @Test
  void theSearchFindsACycle() {
    var uses = Map.of("a", Set.of("b"), "b", Set.of("c"), "c", Set.of("b", "d"));
    assertThat(cycles(new TreeMap<>(uses))).containsExactly(List.of("b", "c"));
  }

  @Test
  void noClassNameOccursTwice() throws IOException {
    Map<String, List<String>> packagesByName =
        sources().stream().collect(groupingBy(Source::name, mapping(Source::pack, toList())));
    packagesByName.values().removeIf(packages -> packages.size() == 1);
    assertThat(packagesByName).isEmpty();
  }

  @Test
  void theArchitecturePageNamesOnlyClassesThatExist() throws IOException {
    String page = Files.readString(Path.of("../docs/architecture.md"));
    List<String> named = CLASS_NAME.matcher(page).results().map(n -> n.group(1) + ".java").toList();
    assertThat(named).isNotEmpty();
    Set<String> missing = new TreeSet<>(named);
    sources().forEach(source -> missing.remove(source.name()));
    assertThat(missing).isEmpty();
  }

  /** A public package hands its work to its module's internal ones, which speak in its types. */
  private static boolean isImplementationOf(String api, String used) {
    int internal = used.indexOf(".internal");
    return internal >= 0
        && !api.contains(".internal")
        && api.startsWith(used.substring(0, internal));
  }

  private static List<List<String>> cycles(Map<String, Set<String>> uses) {
    List<List<String>> cycles = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    uses.keySet().forEach(pack -> visit(pack, uses, new ArrayList<>(), seen, cycles));
    return cycles;
  }

  private static void visit(
      String pack,
      Map<String, Set<String>> uses,
      List<String> path,
      Set<String> seen,
      List<List<String>> cycles) {
    if (path.contains(pack)) {
      cycles.add(List.copyOf(path.subList(path.indexOf(pack), path.size())));
    } else if (seen.add(pack)) {
      path.add(pack);
      uses.getOrDefault(pack, Set.of()).forEach(used -> visit(used, uses, path, seen, cycles));
      path.remove(pack);
    }
  }

  private static List<Source> sources() throws IOException {
    List<Source> sources = new ArrayList<>();
    for (String module : MODULES) {
      Path root = Path.of("..", module, "src/main/java");
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.filter(ArchitectureTest::isClass).toList()) {
          String code = COMMENT.matcher(Files.readString(file)).replaceAll("");
          sources.add(
              new Source(
                  root.relativize(file.getParent()).toString().replaceAll("[/\\\\]", "."),
                  file.getFileName().toString(),
                  new TreeSet<>(TYPE.matcher(code).results().map(type -> type.group(1)).toList())));
        }
      }
    }
    return sources;
  }

  private static boolean isClass(Path file) {
    return file.getFileName().toString().matches("[A-Z]\\w*\\.java");
  }
}
