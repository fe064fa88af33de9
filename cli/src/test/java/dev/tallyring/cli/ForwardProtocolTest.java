package dev.tallyring.cli;

import static dev.tallyring.cli.Cli.MARCH;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tallyring.formats.forward.ForwardException;
import dev.tallyring.formats.forward.ForwardHealth;
import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.formats.forward.Secret;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a forwarder takes a receiver's answers, and keeps its secrets. */
class ForwardProtocolTest extends ForwardFixture {
  @Test
  void outagesAreRetriedWithBackOffAndNoSoonerThanAsked() {
    count("hits", 0, 10);
    ZonedDateTime soon = ZonedDateTime.now(ZoneOffset.UTC).plusSeconds(2).withNano(0);
    receiver.answer(503, "Retry-After", DateTimeFormatter.RFC_1123_DATE_TIME.format(soon));
    receiver.answer(429, "Retry-After", "1");
    receiver.answer(500, "Retry-After", "nonsense");
    List<ForwardException> told = new CopyOnWriteArrayList<>();
    receiver.refuses = point -> ZonedDateTime.now(ZoneOffset.UTC).isBefore(soon.plusSeconds(1));

    assertThat(forwarder().onError(told::add).once(Duration.ofMinutes(1)).isHealthy()).isTrue();
    assertThat(receiver.requests).hasSize(4);
    assertThat(millisBefore(2)).isGreaterThanOrEqualTo(1_000);
    assertThat(millisBefore(3)).isGreaterThanOrEqualTo(200);
    assertThat(told).singleElement().asString().contains("answered 503");
    assertThat(receiver.of("hits_total")).hasSize(11);
  }

  @ParameterizedTest
  @CsvSource({
    "401,token",
    "403,token",
    "404,remote-write-receiver",
    "307,final URL",
    "301,final URL"
  })
  void aWrongSettingIsNotRetriedAndLosesNothing(int status, String remedy) throws Exception {
    count("hits", 0, 10);
    try (MockReceiver elsewhere = new MockReceiver()) {
      receiver.answer(status, "Location", elsewhere.url().toString());
      assertThat(cli.fails(1, command("live"))).contains("answered " + status, remedy);
      receiver.answer(status, "Location", elsewhere.url().toString());
      assertThat(cli.fails(1, command("live").replace("--once", ""))).contains(remedy);
      assertThat(elsewhere.requests).isEmpty();
    }
    assertThat(receiver.requests).hasSize(2);
    cli.ok(command("live"));
    assertThat(receiver.of("hits_total")).hasSize(11);
  }

  @Test
  void aPauseThatOutlastsThePatienceEndsASingleRunAtOnce() {
    count("hits", 0, 10);
    receiver.answer(429, "Retry-After", "3000");
    Cli.Result result = cli.run(command("live"));

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("answered 429", "Nothing is lost");
    assertThat(receiver.requests).hasSize(1);
  }

  @Test
  void aWrongPathThatIsAnsweredWith400LosesNothing() {
    count("hits", 0, 10);
    for (int i = 0; i < 100; i++) {
      receiver.answer(400);
    }
    assertThat(cli.fails(1, command("live"))).contains("answered 400", "Check the URL");

    receiver.script.clear();
    cli.ok(command("live"));
    assertThat(receiver.of("hits_total")).hasSize(11);
  }

  @Test
  void oneBadSampleCostsOnlyItself() {
    count("hits", 0, 3_000);
    receiver.refuses = point -> point.second() == MARCH + 700;
    receiver.script.add(new MockReceiver.Scripted(400, Map.of(), "out of bounds\033[2J\n", false));

    assertThat(cli.fails(1, command("live")))
        .contains("Sent 3,000 samples; 1 more", "out-of-order window");
    assertThat(receiver.of("hits_total")).hasSize(3_000);
    assertThat(receiver.requests).hasSizeLessThan(40);
    assertThat(receiver.requests.stream().map(MockReceiver.Request::points))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 20_000})
  void historyThatIsTooOldIsCountedAndSoonPassed(int old) {
    count("hits", 0, old + 500);
    receiver.refuses = point -> point.second() < MARCH + old;
    ForwardHealth health = forward();

    assertThat(health.refusedSamples()).isBetween((long) old, old + (old < 512 ? 0L : old / 256));
    assertThat(health.sentSamples() + health.refusedSamples()).isEqualTo(old + 501);
    assertThat(receiver.of("hits_total")).hasSize((int) health.sentSamples());
    assertThat(receiver.requests).hasSizeLessThan(1_600);
  }

  @Test
  void aSeriesThatIsAlwaysRefusedCostsNoOtherAnything() {
    count("good", 0, 10_000);
    count("bad", 0, 10_000);
    receiver.refuses = point -> point.series().startsWith("bad");

    assertThat(forward().refusedSamples()).isEqualTo(10_001);
    assertThat(receiver.of("good_total")).hasSize(10_001);
    assertThat(receiver.requests).hasSizeLessThan(2_000);
  }

  @Test
  void aRequestThatIsTooLargeIsSentInParts() {
    count("hits", 0, 3_000);
    receiver.maxPoints = 300;
    assertThat(forward().isHealthy()).isTrue();
    assertThat(receiver.of("hits_total")).hasSize(3_001);
  }

  @Test
  void secretsAreSentAndNeverShown() {
    count("hits", 0, 1);
    cli.write("secret", "hunter2\n");
    String basic = Base64.getEncoder().encodeToString("me:hunter2".getBytes(UTF_8));
    for (String flags :
        List.of(
            "--token-file",
            "--user me --password-file",
            "--header-file X-Key="
                + cli.path("secret")
                + " --header X-Scope-OrgID=shop --token-file")) {
      receiver.script.add(
          new MockReceiver.Scripted(
              401, Map.of(), "no hunter2\033" + (flags.contains("user") ? basic : ""), false));
      assertThat(cli.fails(1, command("live") + "?key=hunter2 " + flags + " ~/secret"))
          .contains("no ***")
          .doesNotContain("hunter2", basic, "\033");
    }
    assertThat(receiver.requests.stream().map(it -> it.headers().getFirst("Authorization")))
        .containsExactly("Bearer hunter2", "Basic " + basic, "Bearer hunter2");
    assertThat(receiver.requests.get(2).headers().getFirst("X-Key")).isEqualTo("hunter2");
    assertThat(receiver.requests.get(2).headers().getFirst("X-Scope-OrgID")).isEqualTo("shop");

    cli.write("secret", "hunter2\nsecond line");
    assertThat(cli.fails(1, command("live") + " --token-file ~/secret"))
        .contains("one line")
        .doesNotContain("hunter2");
    assertThat(cli.fails(1, command("live") + " --token-file ~/none")).contains("does not exist");
    assertThat(cli.fails(2, command("live").replace("//", "//me:hunter2@")))
        .doesNotContain("hunter2");
    assertThat(cli.fails(2, command("live") + " --header hunter2")).doesNotContain("hunter2");
    assertThat(cli.fails(2, command("live") + " --header content-encoding=gzip"))
        .contains("protocol's own");
    assertThat(Secret.of("hunter2").toString()).doesNotContain("hunter2");
  }

  @Test
  void aRotatedTokenIsUsedWithoutARestart() throws InterruptedException {
    now = 100;
    count("hits", 0, 1);
    cli.write("token", "one");
    try (Forwarder forwarder = forwarder().bearerToken(Secret.file(cli.path("token"))).start()) {
      await(() -> forwarder.health().sentSamples() > 0);
      cli.write("token", "two");
      store.counter("hits").increment();
    }
    assertThat(receiver.requests.stream().map(it -> it.headers().getFirst("Authorization")))
        .startsWith("Bearer one")
        .endsWith("Bearer two");
  }

  @Test
  void httpsNeedsACertificateThatIsTrusted() throws Exception {
    count("hits", 0, 10);
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    Process process =
        new ProcessBuilder(
                Cli.words(
                    "'"
                        + keytool
                        + "' -genkeypair -keyalg EC -alias own -dname CN=test -ext san=ip:127.0.0.1 -keystore keys -storepass secret"))
            .directory(folder.toFile())
            .start();
    assertThat(process.waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(cli.path("keys").toFile(), "secret".toCharArray());
    String encoded =
        Base64.getMimeEncoder().encodeToString(keys.getCertificate("own").getEncoded());
    cli.write(
        "ca.pem", "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(keys, "secret".toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    receiver.close();
    receiver = MockReceiver.secure(tls);

    assertThat(cli.run(command("live") + " --give-up 1s"))
        .satisfies(it -> assertThat(it.err()).contains("TLS failed"))
        .extracting(Cli.Result::status)
        .isEqualTo(1);
    assertThat(receiver.requests).isEmpty();
    cli.ok(command("live") + " --ca-file ~/ca.pem");
    assertThat(receiver.last("hits_total")).isEqualTo(10);
  }

  private long millisBefore(int request) {
    return (receiver.requests.get(request).nanos() - receiver.requests.get(request - 1).nanos())
        / 1_000_000;
  }
}
