package dev.tallyring.query;

import static dev.tallyring.query.Aggregate.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelectorTest extends StoreFixture {
  @BeforeEach
  void recordRequests() {
    store.counter("http.requests", "status", "200", "path", "/").add(1);
    store.counter("http.requests", "status", "500", "path", "/a,b").add(10);
    store.counter("http.requests", "status", "503").add(100);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          http.requests; 111
          http.requests{}; 111
          http.requests{status=200}; 1
          http.requests { status != "200" , }; 110
          http.requests{status=~"5.."}; 110
          http.requests{status=~"5\\d3|20"}; 100
          http.requests{status!~"5.*"}; 1
          http.requests{status=~"5[[:digit:]]+"}; 110
          http.requests{path=~"[[:punct:][:lower:]]+"}; 11
          http.requests{path=~"/[[:^digit:]]+"}; 10
          http.requests{path=~"[^[:alpha:]]"}; 1
          http.requests{path=~"/[[:word:],]{3}"}; 10
          http.requests{path="/a,b"}; 10
          http.requests{path=""}; 100
          http.requests{status=~"5..",path!=""}; 10
          """)
  void matchingSeriesAreAddedUp(String selector, long sum) {
    assertThat(Query.of(selector).aggregate(SUM).list(store).get(0).getLong(SUM)).isEqualTo(sum);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          {status=200}; needs a metric's name at character 1
          http{status}; needs =, !=, =~ or !~ at character 12
          http{status==200}; not another =
          http{status="200}; needs a closing " at its end
          http{status=200; needs a comma or } at its end
          http{status=200} or; needs nothing more at character 18
          http{status=~"*"}; is not a regular expression
          """)
  void aMalformedSelectorSaysWhere(String selector, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Selector.parse(selector))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          http.request; The store has "http.requests"
          http.requests{staus=200}; has no label "staus". It has "status", "path"
          http.requests{status=501}; has the values "500", "503", "200"
          http.requests{status=200,path=/x}; With the conditions before it, "path" has the value "/"
          """)
  void noMatchNamesWhatIsNearest(String selector, String message) {
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> Query.of(selector).peaks().list(store))
        .withMessageContaining(message);
  }

  @Test
  void aPosixClassThatIsUnknownOrOutsideBracketsIsRefused() {
    Selector all = Selector.of("http.requests");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> all.whereMatches("status", "[[:digits:]]"))
        .withMessageStartingWith("There is no class [:digits:]. Use alnum, alpha,");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> all.whereMatches("status", "[:digit:]+"))
        .withMessageEndingWith("Write [[:digit:]].");
  }

  @Test
  void quotedTextIsNoPosixClass() {
    store.counter("odd", "name", "[[:digit:]]").add(1);
    store.counter("odd", "name", "7").add(10);
    Selector quoted = Selector.of("odd").whereMatches("name", "\\Q[[:digit:]]\\E");

    assertThat(Query.of(quoted).aggregate(SUM).list(store).get(0).getLong(SUM)).isEqualTo(1);
  }

  @Test
  void anUnknownLabelIsRefusedForGroupsAndBreakdowns() {
    Query query = Query.of("http.requests");
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> query.by("host").aggregate().list(store));
    assertThatExceptionOfType(NoMatchException.class)
        .isThrownBy(() -> query.peaks().breakdown("host").list(store));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a{b}", " a ", "a=b,c", "say \"x\"", "back\\slash", "line\nbreak", "é€"})
  void anyTextSurvivesWritingAndParsing(String text) {
    Selector selector = Selector.of(text).where(text, text);

    assertThat(Selector.parse(selector.toString()).metric()).isEqualTo(text);
    assertThat(Selector.parse(selector.toString()).matches(Map.of(text, text))).isTrue();
  }
}
