package dev.tallyring.spring;

import static dev.tallyring.web.ExplorerResponse.SECURITY_HEADERS;

import dev.tallyring.web.Explorer;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvokerAdvisor;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.server.WebFilter;

/**
 * The endpoint, if it is exposed. An operation cannot set headers, so each web stack has its own
 * way to add the explorer's.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnAvailableEndpoint(TallyringEndpoint.class)
final class EndpointConfiguration {
  @Bean
  static OperationInvokerAdvisor tallyringParametersAdvisor() {
    return TallyringEndpoint.passingAllParameters();
  }

  private static TallyringEndpoint endpoint(
      StoreKeeper keeper, Environment environment, Runnable addHeaders) {
    String path =
        environment.getProperty(
            "management.endpoints.web.path-mapping." + TallyringEndpoint.ID, TallyringEndpoint.ID);
    return new TallyringEndpoint(
        Explorer.of(keeper::get).storeName(keeper.directory()),
        path.substring(path.lastIndexOf('/') + 1),
        addHeaders);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class OnServlets {
    @Bean
    TallyringEndpoint tallyringEndpoint(StoreKeeper keeper, Environment environment) {
      return endpoint(keeper, environment, OnServlets::addHeaders);
    }

    private static void addHeaders() {
      if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request) {
        HttpServletResponse response = request.getResponse();
        if (response != null) {
          SECURITY_HEADERS.forEach(response::setHeader);
        }
      }
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class OnWebFlux {
    @Bean
    TallyringEndpoint tallyringEndpoint(StoreKeeper keeper, Environment environment) {
      return endpoint(keeper, environment, () -> {});
    }

    @Bean
    WebFilter tallyringHeadersFilter(PathMappedEndpoints endpoints) {
      String own = endpoints.getPath(EndpointId.of(TallyringEndpoint.ID));
      return (exchange, chain) -> {
        String path = exchange.getRequest().getPath().pathWithinApplication().value();
        if (own != null && (path.equals(own) || path.startsWith(own + "/"))) {
          exchange.getResponse().getHeaders().setAll(SECURITY_HEADERS);
        }
        return chain.filter(exchange);
      };
    }
  }
}
