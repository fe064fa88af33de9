package dev.tallyring.cli.args;

import dev.tallyring.cli.args.Parameter.Arity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses any command line, explains a wrong one and writes the completion script, with picocli. */
public final class Picocli {
  private Picocli() {}

  /** The texts given, by each parameter's name; empty if help was asked for instead. */
  public static Optional<Map<String, List<String>>> parse(Usage usage, List<String> words) {
    CommandSpec spec = spec(usage);
    try {
      if (new CommandLine(spec).parseArgs(words.toArray(new String[0])).isUsageHelpRequested()) {
        return Optional.empty();
      }
    } catch (ParameterException e) {
      throw new UsageException(explain(usage, e));
    }
    Map<String, List<String>> given = new HashMap<>();
    for (ArgSpec arg : spec.args()) {
      if (!arg.hidden()) {
        String name = arg instanceof OptionSpec flag ? flag.longestName() : arg.paramLabel();
        given.put(name, arg.originalStringValues());
      }
    }
    return Optional.of(given);
  }

  /** The commands whose names are like this one, the nearest first. */
  public static List<String> commandsNear(String name, List<Usage> commands) {
    return new UnmatchedArgumentException(tree(commands), List.of(name)).getSuggestions();
  }

  public static String completionScript(List<Usage> commands) {
    return AutoComplete.bash("tallyring", tree(commands));
  }

  private static CommandLine tree(List<Usage> commands) {
    CommandSpec root = CommandSpec.create().name("tallyring");
    root.addOption(OptionSpec.builder("--help").build());
    root.addOption(OptionSpec.builder("--version").build());
    for (Usage command : commands) {
      root.addSubcommand(command.name(), spec(command));
    }
    return new CommandLine(root);
  }

  private static CommandSpec spec(Usage usage) {
    CommandSpec spec = CommandSpec.create().interpolateVariables(false).name(usage.name());
    spec.parser().expandAtFiles(false);
    spec.addOption(OptionSpec.builder("-h", "--help").usageHelp(true).hidden(true).build());
    for (Parameter parameter : usage.parameters()) {
      spec.add(
          parameter.isFlag()
              ? flag(parameter)
              : argument(parameter, spec.positionalParameters().size()));
    }
    return spec;
  }

  private static OptionSpec flag(Parameter flag) {
    OptionSpec.Builder option = OptionSpec.builder(flag.names().toArray(new String[0]));
    if (flag.arity() == Arity.NONE) {
      return option.type(boolean.class).build();
    } else if (!flag.choices().isEmpty()) {
      option.completionCandidates(flag.choices());
    }
    Class<?> type = flag.arity() == Arity.MANY ? String[].class : String.class;
    return option.paramLabel(flag.label()).type(type).build();
  }

  private static PositionalParamSpec argument(Parameter argument, int index) {
    boolean many = argument.arity() == Arity.MANY;
    boolean optional = argument.arity() == Arity.AT_MOST_ONE;
    return PositionalParamSpec.builder()
        .index(index + (many ? "..*" : ""))
        .arity(many ? "1..*" : optional ? "0..1" : "1")
        .required(!optional)
        .type(many ? String[].class : String.class)
        .paramLabel(argument.label())
        .build();
  }

  private static String explain(Usage usage, ParameterException failure) {
    if (failure instanceof UnmatchedArgumentException e) {
      String word = e.getUnmatched().get(0);
      if (!e.isUnknownOption()) {
        return ("\"" + word + "\" is one argument too many for " + usage.synopsis() + ".")
            + (usage.synopsis().contains("SELECTOR")
                ? " Put a selector in single quotes, and any value that has spaces."
                : " Join a list with commas, and put a value that has spaces in single quotes.");
      }
      List<String> near = e.getSuggestions();
      return ("The command " + usage.name() + " has no flag " + word + ".")
          + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?");
    } else if (failure instanceof MissingParameterException e) {
      ArgSpec missing = e.getMissing().get(0);
      if (missing instanceof OptionSpec flag) {
        String name = flag.longestName();
        return name + " lacks its value. Write " + name + " " + flag.paramLabel() + ".";
      }
      return missing.paramLabel() + " is missing. Write \"" + usage.synopsis() + "\".";
    } else if (failure instanceof OverwrittenOptionException e
        && e.getOverwritten() instanceof OptionSpec flag) {
      return flag.longestName() + " is given twice. Give it once.";
    }
    return failure.getMessage() + ".";
  }
}
