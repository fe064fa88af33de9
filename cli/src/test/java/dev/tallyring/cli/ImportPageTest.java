package dev.tallyring.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands that docs/import.md opens with, each on a few lines of its product. */
class ImportPageTest {
  @TempDir Path folder;

  /**
   * Imports a text with the page's command for a file, and gives a query's group and last figure.
   */
  private List<String> answer(String file, String text, String query) throws IOException {
    String start = "tallyring import metrics " + file + " ";
    String command =
        Files.readAllLines(Path.of("../docs/import.md")).stream()
            .filter(line -> line.startsWith(start))
            .findFirst()
            .orElseThrow();
    Cli cli = new Cli(folder);
    cli.write(file, text);
    cli.ok(command.replace(start, "import ~/s ~/" + file + " "));
    return cli.rows("query ~/s " + query).stream()
        .map(row -> (row.length > 4 ? row[0] + " " : "") + row[row.length - 2])
        .toList();
  }

  @Test
  void nginx() throws IOException {
    String log =
        """
        10.0.0.1 - - [01/Mar/2024:00:00:01 +0000] "GET / HTTP/1.1" 200 615 "-" "curl/8" 0.004
        10.0.0.1 - - [01/Mar/2024:00:00:02 +0000] "GET /a HTTP/1.1" 504 150 "-" "curl/8" 60.001
        """;
    assertThat(answer("access.log", log, "latency --by status --agg max"))
        .containsExactly("200 0.004", "504 60.001");
  }

  @Test
  void tomcat() throws IOException {
    String log =
        """
        0:0:0:0:0:0:0:1 - - [01/Mar/2024:01:00:01 +0100] "GET / HTTP/1.1" 200 11230 1532
        127.0.0.1 - ann [01/Mar/2024:01:00:02 +0100] "GET /m HTTP/1.1" 302 - 2500123
        """;
    assertThat(answer("localhost_access_log.txt", log, "tomcat --by status --agg max"))
        .containsExactly("200 1532", "302 2500123");
  }

  @Test
  void springBoot() throws IOException {
    String log =
        """
         :: Spring Boot ::                (v3.2.3)

        2024-03-01T00:00:01.123Z  INFO 42 --- [shop] [           main] c.e.Shop : Started
        2024-03-01T00:00:02.123Z ERROR 42 --- [shop] [nio-8080-exec-2] c.e.Cart : Failed
        java.lang.IllegalStateException: expired at 2024-03-01T00:00:00.000Z
        \tat c.e.Cart.add(Cart.java:10)
        2024-03-01T00:00:03.123Z  INFO 42 --- [shop] [nio-8080-exec-3] c.e.Cart : Done
        """;
    assertThat(answer("spring.log", log, "entries --by level --agg sum"))
        .containsExactly("ERROR 1", "INFO 2");
  }

  @Test
  void kubernetes() throws IOException {
    String log =
        """
        2024-03-01T00:00:00.5Z stderr F Listening on :8080
        2024-03-01T00:00:01.5Z stdout F {"status":200}
        2024-03-01T00:00:02.5Z stdout P {"sta
        2024-03-01T00:00:02.5Z stdout F tus":503}
        """;
    assertThat(answer("0.log", log, "requests --by status --agg sum"))
        .containsExactly("200 1", "503 1");
  }

  @Test
  void garbageCollection() throws IOException {
    String log =
        """
        [2024-03-01T00:00:00.005+0000] Using G1
        [2024-03-01T00:00:01.234+0000] GC(0) Pause Young (Normal) (G1 Evacuation Pause) 24M->3M(256M) 3.456ms
        [2024-03-01T00:00:02.000+0000] GC(1) Concurrent Mark Cycle 90.000ms
        [2024-03-01T00:00:12.500+0000] GC(2) Pause Full (System.gc()) 10M->2M(14M) 14.125ms
        """;
    assertThat(answer("gc.log", log, "pause --agg max")).containsExactly("14.125");
  }

  @Test
  void jmeter() throws IOException {
    String results =
        """
        timeStamp,elapsed,label,responseCode,threadName,success
        1709251200500,3000,Cart,200,Users 1-1,true
        1709251201500,1200,Cart,200,Users 1-2,true
        1709251201900,200,Home,200,Users 1-3,true
        """;
    assertThat(answer("results.jtl", results, "in_flight --by label --agg max"))
        .containsExactly("Cart 2", "Home 1");
  }
}
