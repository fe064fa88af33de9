package dev.tallyring.web.internal.api;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tallyring.formats.internal.question.Option;
import java.io.IOException;
import java.util.List;

/** A question that only the page asks. {@code api.js} gives the types of the answers. */
interface Route {
  /** The parameters that it takes. */
  List<Option<?>> options();

  /** Writes the fields of the answer's object. */
  void answer(Call call, JsonGenerator json) throws IOException;
}
