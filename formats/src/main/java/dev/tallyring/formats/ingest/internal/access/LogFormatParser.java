package dev.tallyring.formats.ingest.internal.access;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of a server's configuration into a {@link LogFormat}. For one use. */
final class LogFormatParser {
  private static final String COMMON = "%h %l %u %t \"%r\" %s %b";
  private static final String COMBINED = COMMON + " \"%{Referer}i\" \"%{User-Agent}i\"";
  private static final String LOCAL_TIME = "0/0/0:0:0:0 0";
  private static final String STRING = "'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"";
  private static final Pattern NGINX_DIRECTIVE =
      Pattern.compile(
          "(?:log_format\\s++\\S++\\s++)?(?:escape=\\w++\\s++)?(.*?)\\s*+;?", Pattern.DOTALL);
  private static final Pattern APACHE_DIRECTIVE =
      Pattern.compile(
          "(?:LogFormat\\s++|CustomLog\\s++\\S++\\s++|.*?\\bpattern\\s*+=\\s*+)(?:(?:"
              + STRING
              + ")(?:\\s++[\\w/][^%]*+|\\s*+/?>)?|(.*))",
          Pattern.DOTALL);
  private static final Pattern NGINX_VARIABLE = Pattern.compile("\\$(?:\\{(\\w++)}|(\\w++))");
  private static final Pattern APACHE_VARIABLE =
      Pattern.compile("%[<>!\\d,]*+(?:\\{([^}]*+)})?[<>]?(\\^t[io]|[a-zA-Z%])");

  /**
   * For nginx's variables, and for Apache's and Tomcat's as the nearest of those: the usual names.
   */
  private static final Map<String, String> USUAL_NAMES =
      pairs(
          "remote_addr host remote_user user time_local time time_iso8601 time msec time request_method method"
              + " request_uri path uri path server_protocol protocol body_bytes_sent bytes bytes_sent bytes"
              + " http_referer referrer http_user_agent agent server_name vhost host vhost http_host vhost request_time duration");

  private static final Map<String, String> APACHE_NAMES =
      pairs(
          "a remote_addr A server_addr b body_bytes_sent B body_bytes_sent D duration T duration_s f filename"
              + " F commit_time h remote_addr H server_protocol I thread k keepalives l ident L log_id m request_method"
              + " O bytes_sent p port P pid q query r request R handler s status S session u remote_user U uri"
              + " v server_name V server_name X connection_status");

  private final List<String> texts = new ArrayList<>();
  private final List<LogFormat.Variable> variables = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private @Nullable String timePattern;

  private static Map<String, String> pairs(String words) {
    String[] all = words.split(" ", -1);
    Map<String, String> pairs = new HashMap<>();
    for (int i = 0; i < all.length; i += 2) {
      pairs.put(all[i], all[i + 1]);
    }
    return Map.copyOf(pairs);
  }

  LogFormat parse(String pasted) {
    boolean nginx = NGINX_VARIABLE.matcher(pasted).find();
    String format = nginx ? ofNginx(pasted.strip()) : ofApache(pasted.strip());
    // A format that was folded over several lines, as in YAML, had one blank there.
    format =
        format
            .replace("\\t", "\t")
            .replace("\\n", "")
            .replace("\\\"", "\"")
            .replaceAll(" *+\\R\\s*+", " ")
            .strip();
    Matcher variable = (nginx ? NGINX_VARIABLE : APACHE_VARIABLE).matcher(format);
    int at = 0;
    for (; variable.find(); at = variable.end()) {
      text.append(format, at, variable.start());
      if (nginx) {
        addNamed(variable.group(variable.group(1) != null ? 1 : 2).toLowerCase(Locale.ROOT));
      } else {
        addApache(variable.group(2), variable.group(1), format.contains("%D"));
      }
    }
    if (variables.isEmpty()) {
      throw new IllegalArgumentException("it has no variable such as $status or %>s");
    }
    texts.add(text.append(format, at, format.length()).toString());
    return new LogFormat(texts, variables, timePattern);
  }

  /** The directive has its format in strings, one after another. */
  private static String ofNginx(String pasted) {
    Matcher directive = NGINX_DIRECTIVE.matcher(pasted);
    String rest = directive.matches() ? directive.group(1) : pasted;
    if (!rest.startsWith("'") && !pasted.startsWith("log_format")) {
      return pasted;
    }
    StringBuilder joined = new StringBuilder();
    Matcher part = Pattern.compile(STRING + "|#.*|(\\S++)").matcher(rest);
    while (part.find()) {
      for (int group = 1; group <= 3; group++) {
        joined.append(part.group(group) == null ? "" : part.group(group));
      }
    }
    return joined.toString().replace("\\'", "'");
  }

  private static String ofApache(String pasted) {
    Matcher directive = APACHE_DIRECTIVE.matcher(pasted);
    String format = pasted;
    for (int group = 1; directive.matches() && group <= 3; group++) {
      format = directive.group(group) == null ? format : directive.group(group);
    }
    if (format.startsWith("\"")
        && format.contains("\\\"")
        && format.matches("(?s)(?:" + STRING + ")(\\s+\\w+)?")) {
      format = format.substring(1, format.lastIndexOf('"'));
    }
    format =
        format
            .replace("&quot;", "\"")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&");
    return format.equals("common") ? COMMON : format.equals("combined") ? COMBINED : format;
  }

  private void addApache(String code, @Nullable String argument, boolean hasMicros) {
    String word = argument == null ? "" : argument.toLowerCase(Locale.ROOT).replace('-', '_');
    if (code.equals("%")) {
      text.append('%');
    } else if (code.equals("t")) {
      addTime(argument == null ? null : argument.replaceFirst("^(begin|end):?", ""));
    } else if (code.equals("T") && (argument != null || !hasMicros)) {
      add(List.of("duration"), LogFormat.Content.NUMBER, "");
    } else if (argument != null && code.equals("i")) {
      String name = "http_" + word;
      add(
          List.of(
              name, word, argument.toLowerCase(Locale.ROOT), USUAL_NAMES.getOrDefault(name, name)),
          LogFormat.Content.TEXT,
          "");
    } else if (argument != null && !"ahpP".contains(code)) {
      add(List.of(word, argument.toLowerCase(Locale.ROOT)), LogFormat.Content.TEXT, "");
    } else if (APACHE_NAMES.containsKey(code)) {
      addNamed(APACHE_NAMES.get(code));
    } else {
      throw new IllegalArgumentException("%" + code + " is not known");
    }
  }

  private void addTime(@Nullable String pattern) {
    if (pattern == null || pattern.isEmpty()) {
      text.append('[');
      addNamed("time_local");
      text.append(']');
    } else if (pattern.matches("[mu]?sec")) {
      add(List.of(pattern, "time"), LogFormat.Content.NUMBER, "");
    } else if (pattern.matches("[mu]sec_frac|%z")) {
      addToTime(pattern.equals("%z") ? "%z" : "%f", pattern);
    } else {
      timePattern = timePattern == null ? pattern : timePattern;
      add(List.of("time"), LogFormat.Content.TIME, exampleOf(pattern));
    }
  }

  /** Apache spells a time with milliseconds as three variables, which are read as one. */
  private void addToTime(String code, String name) {
    int last = variables.size() - 1;
    if (timePattern == null || !variables.get(last).names().equals(List.of("time"))) {
      add(List.of(name), LogFormat.Content.WORD, "");
      return;
    }
    timePattern += text + code;
    text.setLength(0);
    variables.set(
        last,
        new LogFormat.Variable(List.of("time"), LogFormat.Content.TIME, exampleOf(timePattern)));
  }

  private static String exampleOf(String pattern) {
    return pattern
        .replace("%T", "0:0:0")
        .replace("%F", "0-0-0")
        .replace("%R", "0:0")
        .replace("'", "")
        .replaceAll("%?[a-zA-Z]", "0");
  }

  private void addNamed(String name) {
    List<String> names = List.of(name, USUAL_NAMES.getOrDefault(name, name));
    switch (name) {
      case "time_local" -> add(names, LogFormat.Content.TIME, LOCAL_TIME);
      case "time_iso8601" -> add(names, LogFormat.Content.TIME, "0-0-0T0:0:0+0:0");
      case "upstream_response_time",
          "upstream_connect_time",
          "upstream_header_time",
          "status",
          "body_bytes_sent",
          "bytes_sent",
          "request_length",
          "request_time",
          "msec",
          "duration",
          "duration_s",
          "upstream_status",
          "upstream_response_length" ->
          add(names, LogFormat.Content.NUMBER, "");
      case "remote_addr", "upstream_addr", "ident" -> add(names, LogFormat.Content.WORD, "");
      default -> add(names, LogFormat.Content.TEXT, "");
    }
  }

  private void add(List<String> names, LogFormat.Content content, String example) {
    texts.add(text.toString());
    text.setLength(0);
    variables.add(new LogFormat.Variable(names, content, example));
  }
}
