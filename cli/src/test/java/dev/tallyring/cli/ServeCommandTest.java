package dev.tallyring.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ServeCommandTest {
  private Cli cli;

  @BeforeEach
  void importGame(@TempDir Path folder) {
    cli = new Cli(folder);
    cli.ok("import ~/s ../examples/game.log --label action");
  }

  @Test
  void printsItsUrlAndAnswersAsTheCommandsDo() throws Exception {
    cli.write("token", "a-long-secret\n");
    PipedInputStream printed = new PipedInputStream();
    PipedOutputStream out = new PipedOutputStream(printed);
    FutureTask<Cli.Result> serving =
        new FutureTask<>(() -> cli.run("serve ~/s --port 0 --token-file ~/token", out));
    Thread thread = new Thread(serving);
    thread.start();
    try {
      String url = new BufferedReader(new InputStreamReader(printed, UTF_8)).readLine();
      assertThat(url).matches("http://127\\.0\\.0\\.1:\\d+/");
      assertThat(get(url + "api/info", "wrong").statusCode()).isEqualTo(401);
      for (String[] same :
          new String[][] {
            {"query?selector=game&by=action&step=5m", "query ~/s game --by action --step 5m"},
            {"peaks?selector=game&window=1m&aligned", "peaks ~/s game --window 1m --aligned"},
            {"runs?selector=game&above=5&for=10s", "runs ~/s game --above 5 --for 10s"},
            {"info", "info ~/s"}
          }) {
        assertThat(get(url + "api/" + same[0], "a-long-secret").body())
            .isEqualTo(cli.ok(same[1] + " --format json"));
      }
    } finally {
      thread.interrupt();
    }
    assertThat(serving.get().status()).isZero();
    assertThat(serving.get().err()).doesNotContain("secret");
  }

  private static HttpResponse<String> get(String url, String token) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url)).header("Authorization", "Bearer " + token).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void saysWhyItCannotServe() throws IOException {
    assertThat(cli.fails(2, "serve ~/s --bind 0.0.0.0")).contains("--token-file");
    assertThat(cli.fails(2, "serve ~/s --port 65536")).contains("65535");
    assertThat(cli.fails(1, "serve ~/none --port 0")).contains("~/none");
    assertThat(cli.fails(1, "serve ~/s --port 0 --token-file ~/token")).contains("is missing");
    cli.write("token", "\n");
    assertThat(cli.fails(1, "serve ~/s --port 0 --token-file ~/token")).contains("holds no token");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(cli.fails(1, "serve ~/s --port " + taken.getLocalPort()))
          .contains("Cannot listen on port " + taken.getLocalPort(), "--port 0");
    }
  }
}
