package dev.tallyring.spring;

import dev.tallyring.web.Explorer;
import dev.tallyring.web.ExplorerResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.InvocationContext;
import org.springframework.boot.actuate.endpoint.OperationArgumentResolver;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvokerAdvisor;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.util.MimeType;

/** The explorer as the actuator endpoint {@code tallyring}, under Spring MVC and WebFlux. */
@WebEndpoint(id = TallyringEndpoint.ID)
public class TallyringEndpoint {
  static final String ID = "tallyring";
  private static final String PATH = "path";

  /**
   * All parameters of a request's URL.
   *
   * @param byName the values of each
   */
  public record AllParameters(Map<String, List<String>> byName) {}

  private final Explorer explorer;
  private final String lastSegment;
  private final Runnable addHeaders;

  TallyringEndpoint(Explorer explorer, String lastSegment, Runnable addHeaders) {
    this.explorer = explorer;
    this.lastSegment = lastSegment;
    this.addHeaders = addHeaders;
  }

  /** The page. */
  @ReadOperation(produces = "*/*")
  public WebEndpointResponse<byte[]> page() {
    return respond(explorer.pageAt(lastSegment));
  }

  /** The page's files, and the JSON API. */
  @ReadOperation(produces = "*/*")
  public WebEndpointResponse<byte[]> below(
      @Selector(match = Selector.Match.ALL_REMAINING) String[] path, AllParameters parameters) {
    return respond(explorer.handle("GET", String.join("/", path), parameters.byName()));
  }

  private WebEndpointResponse<byte[]> respond(ExplorerResponse response) {
    addHeaders.run();
    return new WebEndpointResponse<>(
        response.body(), response.status(), MimeType.valueOf(response.contentType()));
  }

  /** An operation gets only the parameters that it names, unless an advisor gives it the rest. */
  static OperationInvokerAdvisor passingAllParameters() {
    return (endpoint, type, declared, invoker) ->
        endpoint.equals(EndpointId.of(ID))
            ? context -> invoker.invoke(withAllParameters(context.getArguments()))
            : invoker;
  }

  private static InvocationContext withAllParameters(Map<String, Object> arguments) {
    Map<String, List<String>> byName = new HashMap<>();
    arguments.forEach(
        (name, value) -> {
          List<?> values = value instanceof List<?> several ? several : List.of(value);
          byName.put(name, values.stream().map(String::valueOf).toList());
        });
    byName.remove(PATH);
    return new InvocationContext(
        SecurityContext.NONE,
        arguments,
        OperationArgumentResolver.of(AllParameters.class, () -> new AllParameters(byName)));
  }
}
