package dev.tallyring.cli.args;

import dev.tallyring.formats.forward.Forwarder;
import dev.tallyring.formats.forward.ForwarderBuilder;
import dev.tallyring.formats.forward.Secret;
import dev.tallyring.store.Store;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.function.BiFunction;

/** The flags that say where to forward to. No error quotes a value that may hold a secret. */
public final class ReceiverFlags {
  private static final String TOKEN_VARIABLE = "TALLYRING_FORWARD_TOKEN";
  private static final String PASSWORD_VARIABLE = "TALLYRING_FORWARD_PASSWORD";

  private final Arg<URI> url;
  private final Arg<Path> state;
  private final Arg<Path> token;
  private final Arg<String> user;
  private final Arg<Path> password;
  private final Arg<String> headers;
  private final Arg<String> secretHeaders;
  private final Arg<Path> authorities;

  public ReceiverFlags(Usage usage) {
    url = usage.value("--url", "URL", ReceiverFlags::url, "The receiver's remote write URL.");
    state =
        usage.value(
            "--state", "FILE", Usage::path, "Remembers how far the receiver has taken the store.");
    token = usage.value("--token-file", "FILE", Usage::path, "Holds a bearer token.");
    user = usage.text("--user", "NAME", "The user for basic authentication.");
    password = usage.value("--password-file", "FILE", Usage::path, "Holds the user's password.");
    headers = usage.repeated("--header", "NAME=VALUE", "Add this header. Repeatable.");
    secretHeaders =
        usage.repeated(
            "--header-file", "NAME=FILE", "Add a header whose value is in a file. Repeatable.");
    authorities =
        usage.value(
            "--ca-file", "FILE", Usage::path, "For HTTPS: trust only these certificates, in PEM.");
  }

  /** Refuses flags that are missing or do not go together. */
  public void checkGiven() {
    token.excludes(user);
    if (!url.isGiven() || !state.isGiven()) {
      throw new UsageException("Give the receiver's --url, and a --state file to remember it by.");
    } else if (password.isGiven() && !user.isGiven()) {
      throw new UsageException("--password-file needs a --user.");
    }
  }

  public ForwarderBuilder builder(Store store) {
    ForwarderBuilder builder = url.blame(() -> Forwarder.builder(store, url.get(), state.get()));
    if (user.isGiven()) {
      user.blame(() -> builder.basicAuth(user.get(), secret(password, PASSWORD_VARIABLE)));
    } else if (token.isGiven() || System.getenv(TOKEN_VARIABLE) != null) {
      builder.bearerToken(secret(token, TOKEN_VARIABLE));
    }
    forEachPair(headers, builder::header);
    forEachPair(secretHeaders, (name, file) -> builder.header(name, Secret.file(Usage.path(file))));
    authorities.optional().ifPresent(builder::trust);
    return builder;
  }

  /** Splits each value of a flag at its first {@code =}, or {@code :} as curl has it. */
  public static void forEachPair(Arg<String> flag, BiFunction<String, String, ?> setter) {
    for (String text : flag.all()) {
      String[] pair = text.split("=|: *", 2);
      flag.blame(
          () -> {
            if (pair.length < 2) {
              throw new IllegalArgumentException("Give a name, then = and its value.");
            }
            return setter.apply(pair[0], pair[1]);
          });
    }
  }

  private static Secret secret(Arg<Path> file, String variable) {
    return file.isGiven() ? Secret.file(file.get()) : Secret.environment(variable);
  }

  private static URI url(String text) {
    try {
      return new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(
          "This is not a URL: " + e.getReason() + ". Write http://localhost:9090/api/v1/write.");
    }
  }
}
