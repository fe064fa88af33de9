package dev.tallyring.web.internal.api;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.question.Inquiry;
import dev.tallyring.formats.internal.question.InquiryType;
import dev.tallyring.formats.internal.question.OptionException;
import dev.tallyring.formats.internal.question.Options;
import dev.tallyring.formats.internal.question.Reply;
import dev.tallyring.query.NoMatchException;
import dev.tallyring.query.QueryStoppedException;
import dev.tallyring.query.WrongKindException;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Answers the routes under {@code api/}, each from one snapshot and in bounds. Thread-safe. */
public final class Api {
  /** An answer, whole. */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed on.
  public record Body(String contentType, byte[] bytes) {}

  private static final int MAX_PARAMETER_CHARS = 8_192;
  private static final String JSON = "application/json";

  /** The end of a quoted time or zone whose offset has lost its sign. */
  private static final Pattern OFFSET_AFTER_SPACE = Pattern.compile(" \\d\\d:?\\d\\d\"");

  private final Supplier<Store> stores;
  private final Duration timeout;
  private final Map<String, Route> pageRoutes;
  private final Admission admission = new Admission();
  private final JsonFactory jsonFactory = new JsonFactory();

  public Api(Supplier<Store> stores, String storeName, Duration timeout) {
    this.stores = stores;
    this.timeout = timeout;
    this.pageRoutes =
        Map.of(
            "catalog", new CatalogRoute(storeName),
            "labels", new LabelsRoute(),
            "plot", new PlotRoute(),
            "parts", new PartsRoute());
  }

  /** The answer. Whatever goes wrong is thrown as a {@link RequestException}. */
  public Body answer(String route, Map<String, List<String>> parameters) {
    checkSize(parameters);
    long deadlineNanos = System.nanoTime() + timeout.toNanos();
    try {
      return admission.inTurn(timeout, () -> answer(route, parameters, deadlineNanos));
    } catch (OptionException e) {
      throw new RequestException(400, e.getMessage() + hintOfLostPlus(e));
    } catch (RuntimeException e) {
      throw describe(e, deadlineNanos);
    } catch (StackOverflowError e) {
      throw new RequestException(
          400, "A pattern repeats too deeply for these labels. Simplify it.");
    }
  }

  private Body answer(String name, Map<String, List<String>> parameters, long deadlineNanos) {
    Store store = stores.get();
    Options options =
        Options.ofParameters(parameters, store.clock().instant())
            .withTimeout(Call.timeLeft(deadlineNanos));
    Route route = pageRoutes.get(name);
    if (route == null) {
      return inquire(InquiryType.named(name).orElseThrow(Api::noSuchRoute).parse(options), store);
    }
    options.check(name, route.options());
    BoundedBuffer out = new BoundedBuffer();
    try (Snapshot snapshot = store.snapshot();
        JsonGenerator json = jsonFactory.createGenerator(out)) {
      json.writeStartObject();
      route.answer(new Call(options, snapshot, deadlineNanos), json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Body(JSON, out.toByteArray());
  }

  private static Body inquire(Inquiry inquiry, Store store) {
    BoundedBuffer out = new BoundedBuffer();
    try (Snapshot snapshot = store.snapshot()) {
      inquiry.answer(snapshot, Reply.to(new Output(out), note -> {}));
    }
    String type =
        switch (inquiry.format()) {
          case JSON -> JSON;
          case CSV -> "text/csv; charset=utf-8";
          case TABLE -> "text/plain; charset=utf-8";
        };
    return new Body(type, out.toByteArray());
  }

  private static void checkSize(Map<String, List<String>> parameters) {
    long chars = 0;
    for (Map.Entry<String, List<String>> parameter : parameters.entrySet()) {
      for (String value : parameter.getValue()) {
        chars += parameter.getKey().length() + value.length();
      }
    }
    if (chars > MAX_PARAMETER_CHARS) {
      throw new RequestException(
          414, "The parameters may have " + MAX_PARAMETER_CHARS + " characters.");
    }
  }

  private static RequestException noSuchRoute() {
    return new RequestException(
        404,
        "There is no such route. The API has "
            + Arrays.stream(InquiryType.values()).map(InquiryType::toString).collect(joining(", "))
            + ".");
  }

  /** Otherwise the advice would be to write just what was written. */
  private static String hintOfLostPlus(OptionException refusal) {
    return OFFSET_AFTER_SPACE.matcher(String.valueOf(refusal.getMessage())).find()
        ? " In a URL, + stands for a space: write %2B."
        : "";
  }

  private RequestException describe(RuntimeException failure, long deadlineNanos) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof RequestException refusal) {
      return refusal;
    } else if (failure instanceof WrongKindException
        || failure instanceof IllegalArgumentException) {
      return new RequestException(400, message);
    } else if (failure instanceof NoMatchException) {
      return new RequestException(404, message);
    } else if (failure instanceof QueryStoppedException stopped) {
      if (stopped.reason() == QueryStoppedException.Reason.TOO_MANY_ROWS) {
        return new RequestException(422, message);
      }
      // With time left, it was not this limit that stopped it, but the asker's own.
      return new RequestException(
          503,
          Call.timeLeft(deadlineNanos).isZero()
              ? ("The question ran out of time: it may take " + timeout.toMillis() + " ms here.")
                  + " Ask for a shorter range, fewer groups or a simpler pattern."
              : message);
    } else if (failure instanceof DamageException) {
      return new RequestException(500, message);
    } else if (failure instanceof StoreException || failure instanceof IllegalStateException) {
      return new RequestException(503, message);
    }
    return new RequestException(500, "Tallyring has a fault: " + failure);
  }
}
