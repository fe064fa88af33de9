package dev.tallyring.cli.command;

import dev.tallyring.cli.args.UsageException;
import dev.tallyring.cli.terminal.CommandException;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.ingest.BadOptionException;
import dev.tallyring.formats.ingest.ImportException;
import dev.tallyring.formats.internal.output.Numbers;
import dev.tallyring.formats.internal.output.Output;
import dev.tallyring.formats.internal.question.OptionException;
import dev.tallyring.query.NoMatchException;
import dev.tallyring.query.QueryStoppedException;
import dev.tallyring.query.WrongKindException;
import dev.tallyring.store.DamageException;
import dev.tallyring.store.SeriesLimitException;
import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Turns whatever a command throws into a sentence and an exit status. */
public final class Failures {
  private static final int FAILED = 1;
  private static final int WRONG_USAGE = 2;
  private static final String TRACE_PROPERTY = "tallyring.trace";

  private Failures() {}

  public static int report(Throwable failure, String command, Shell shell) {
    if (failure instanceof Output.WriteException e && e.isClosedPipe()) {
      return 0; // The reader has all that it wants.
    }
    boolean misspelled = failure instanceof UsageException || failure instanceof OptionException;
    boolean wrongUsage =
        misspelled
            || failure instanceof BadOptionException
            || failure instanceof WrongKindException;
    if (failure instanceof ImportException e) {
      shell.note(ImportFlags.spell(e.explanation()));
    } else {
      shell.note(wrongUsage ? String.valueOf(failure.getMessage()) : sentence(failure));
    }
    if (misspelled && !command.isEmpty()) {
      String topic = Commands.NAMES.contains(command) ? command + " " : "";
      shell.note("See \"tallyring " + topic + "--help\".");
    }
    if (Boolean.getBoolean(TRACE_PROPERTY)) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      trace.toString().replace("\t", "  ").lines().forEach(shell::note);
    }
    return wrongUsage ? WRONG_USAGE : FAILED;
  }

  /** The cause of a file error in words. Several of Java's messages hold only the path. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "its directory does not exist";
    } else if (failure instanceof AccessDeniedException) {
      return "permission is denied";
    } else if (failure instanceof FileSystemException e && e.getReason() != null) {
      return e.getReason();
    }
    return String.valueOf(failure.getMessage());
  }

  private static String sentence(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (ranOutOfMemory(failure)) {
      long heapBytes = Runtime.getRuntime().maxMemory();
      return "Java ran out of memory, with a heap of "
          + Numbers.bytes(heapBytes)
          + ". Ask for less at once, or give it more: JAVA_OPTS=-Xmx"
          + Math.max(256, heapBytes >> 18)
          + "m.";
    } else if (failure instanceof Output.WriteException) {
      return "The output could not be written ("
          + message
          + "), so it is incomplete. Make room for it, or send it elsewhere.";
    } else if (failure instanceof DamageException) {
      return message + " Run \"tallyring verify\" on the store to see what can be saved.";
    } else if (failure instanceof SeriesLimitException) {
      return message + " Nothing was stored; --max-series raises the limit.";
    } else if (failure instanceof StoreException && failure.getCause() instanceof IOException e) {
      return message + remedy(e);
    } else if (failure instanceof StoreException
        || failure instanceof NoMatchException
        || failure instanceof QueryStoppedException
        || failure instanceof CommandException) {
      return message;
    }
    return "Tallyring met a fault of its own ("
        + failure
        + "). Please report it, with what JAVA_OPTS=-D"
        + TRACE_PROPERTY
        + "=true prints.";
  }

  /** Most file errors have no class of their own, only the system's words. */
  private static String remedy(IOException cause) {
    String words = reason(cause).toLowerCase(Locale.ROOT);
    if (words.contains("denied")) {
      return " Run this as a user who has that permission.";
    } else if (words.contains("no space") || words.contains("quota")) {
      return " Make room on that disk, and run this again.";
    } else if (words.contains("read-only")) {
      return " Use a directory on a disk that can be written.";
    }
    return "";
  }

  private static boolean ranOutOfMemory(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof OutOfMemoryError || (cause != null && ranOutOfMemory(cause));
  }
}
