package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.cli.args.Usage;
import dev.tallyring.cli.terminal.Shell;
import dev.tallyring.formats.internal.question.Inquiry;
import dev.tallyring.formats.internal.question.InquiryType;
import dev.tallyring.formats.internal.question.Reply;
import dev.tallyring.store.Snapshot;
import dev.tallyring.store.Store;
import java.nio.file.Path;

/** A command that asks one of the questions that the JSON API also answers. */
abstract class QuestionCommand implements Command {
  private final InquiryType type;
  private final Usage usage;
  private final Arg<Path> directory;

  QuestionCommand(InquiryType type, String summary, String details, String examples) {
    this.type = type;
    usage = new Usage(type.toString(), summary, details, examples);
    directory = usage.store();
    usage.declare(type.options());
  }

  @Override
  public final Usage usage() {
    return usage;
  }

  @Override
  public final void run(Shell shell) {
    Inquiry inquiry = type.parse(usage.options(shell.clock()));
    try (Store store = Store.builder(directory.get()).clock(shell.clock()).openReadOnly()) {
      answer(inquiry, store, new Reply(shell.out(), shell::note, shell.terminal()::tableColumns));
    }
  }

  void answer(Inquiry inquiry, Store store, Reply reply) {
    try (Snapshot snapshot = store.snapshot()) {
      inquiry.answer(snapshot, reply);
    }
  }
}
