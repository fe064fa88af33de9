package dev.tallyring.formats.internal.dump;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.tallyring.store.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One line of a dump, or an object in it. Whatever is amiss throws {@link #damaged}. */
final class JsonObject {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();
  private static final int MAX_DEPTH = 4;

  private final Map<String, Object> members = new LinkedHashMap<>();

  static JsonObject parse(byte[] bytes, int offset, int length) {
    try (JsonParser parser = JSON.createParser(bytes, offset, length)) {
      parser.nextToken();
      if (value(parser, 0) instanceof JsonObject object && parser.nextToken() == null) {
        return object;
      }
      throw damaged("the line is not one JSON object");
    } catch (IOException e) {
      throw damaged("the line is not valid JSON, and may have been cut short");
    }
  }

  static IllegalArgumentException damaged(String how) {
    return new IllegalArgumentException(
        "This Tallyring export is damaged: " + how + ". Export it again.");
  }

  boolean has(String name) {
    return members.containsKey(name);
  }

  <T> T get(String name, Class<T> type) {
    Object value = members.get(name);
    if (!type.isInstance(value)) {
      throw damaged("\"" + name + "\" is " + (value == null ? "missing" : "of the wrong type"));
    }
    return type.cast(value);
  }

  /** A member that is a time. */
  long second(String name) {
    long second = get(name, Long.class);
    if (second < 0 || second > Snapshot.END_OF_TIME_SECOND) {
      throw damaged("\"" + name + "\" is not in the years 1970 to 9999");
    }
    return second;
  }

  /** All members in order, which must be of one type. */
  <T> Map<String, T> all(Class<T> type) {
    Map<String, T> all = new LinkedHashMap<>();
    for (String name : members.keySet()) {
      all.put(name, get(name, type));
    }
    return all;
  }

  /** The constant whose {@code toString} a member is. */
  <E> E choice(String name, E[] choices) {
    String text = get(name, String.class);
    for (E choice : choices) {
      if (String.valueOf(choice).equals(text)) {
        return choice;
      }
    }
    throw damaged("its \"" + name + "\" is unknown");
  }

  private static Object value(JsonParser parser, int depth) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == null || depth > MAX_DEPTH) {
      throw damaged("the line is empty or nested too deeply");
    }
    return switch (token) {
      case START_OBJECT -> {
        JsonObject object = new JsonObject();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
          String name = parser.currentName();
          parser.nextToken();
          object.members.put(name, value(parser, depth + 1));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(parser, depth + 1));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> parser.getLongValue();
      case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> throw damaged("it holds a null");
    };
  }
}
