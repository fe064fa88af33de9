package dev.tallyring.web;

import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import dev.tallyring.web.internal.api.Api;
import dev.tallyring.web.internal.api.RequestException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * The explorer's page and JSON API, as a handler that any HTTP server can mount at any path. {@link
 * ExplorerServer} is the ready-made one.
 *
 * <p>It only reads, and bounds the work of each request. Who may ask is for the server to decide.
 * An answer is whole before it is returned, so a slow client holds nothing of the store.
 *
 * <p>Immutable, and for any thread. The store stays the caller's to close.
 */
public final class Explorer {
  private static final String API = "api/";
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  private final Supplier<Store> store;
  private final String storeName;
  private final Duration timeout;
  private final Api api;

  private Explorer(Supplier<Store> store, String storeName, Duration timeout) {
    this.store = store;
    this.storeName = storeName;
    this.timeout = timeout;
    this.api = new Api(store, storeName, timeout);
  }

  /** The explorer of a store, which may be open for writing or for reading only. */
  public static Explorer of(Store store) {
    Objects.requireNonNull(store);
    return of(() -> store);
  }

  /**
   * The explorer of a store that may not be open yet.
   *
   * @param store is called for each question; the page shows the message of a {@link
   *     StoreException} that it throws, and tries again
   */
  public static Explorer of(Supplier<Store> store) {
    return new Explorer(Objects.requireNonNull(store), "STORE", DEFAULT_TIMEOUT);
  }

  /** What the commands that the page offers call the store: its directory, as a rule. */
  public Explorer storeName(String name) {
    return new Explorer(store, Objects.requireNonNull(name), timeout);
  }

  /**
   * How long a question may take, its wait for a turn included. By default 10 seconds.
   *
   * @throws IllegalArgumentException unless it is from a millisecond to an hour
   */
  public Explorer timeout(Duration limit) {
    if (limit.compareTo(Duration.ofMillis(1)) < 0 || limit.compareTo(Duration.ofHours(1)) > 0) {
      throw new IllegalArgumentException(
          "A timeout is from a millisecond to an hour, not " + limit + ".");
    }
    return new Explorer(store, storeName, limit);
  }

  /**
   * Answers a request, on the calling thread. A request that is wrong or fails gets a response too.
   * For {@code HEAD}, send the response without its body.
   *
   * @param path what follows the slash that ends the explorer's own address: empty for the page, or
   *     {@code api/query}
   * @param parameters those of the URL, decoded
   */
  public ExplorerResponse handle(String method, String path, Map<String, List<String>> parameters) {
    if (!method.equals("GET") && !method.equals("HEAD")) {
      return ExplorerResponse.error(405, "The explorer only reads. Use GET or HEAD.")
          .withHeader("Allow", "GET, HEAD");
    }
    if (!path.startsWith(API)) {
      return path.isEmpty() ? PageFiles.page("") : PageFiles.named(path);
    }
    try {
      Api.Body body = api.answer(path.substring(API.length()), parameters);
      return ExplorerResponse.of(200, body.contentType(), body.bytes());
    } catch (RequestException e) {
      return ExplorerResponse.error(e.status(), String.valueOf(e.getMessage()));
    }
  }

  /**
   * The page, for the explorer's address without its closing slash, where a server cannot redirect.
   *
   * @param lastSegment how that address ends: {@code metrics} for {@code /admin/metrics}
   */
  public ExplorerResponse pageAt(String lastSegment) {
    return PageFiles.page(lastSegment);
  }
}
