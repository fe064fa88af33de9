package dev.tallyring.cli.command;

import dev.tallyring.formats.internal.question.InquiryType;

/** {@code tallyring runs}. */
final class RunsCommand extends QuestionCommand {
  RunsCommand() {
    super(
        InquiryType.RUNS,
        "List the periods above or below a threshold",
        """
          Every second of a period is strictly above --above and strictly below --below.
          Give one of them, or both. A gauge holds a second's last sample until the next.
          """,
        """
          tallyring runs metrics http --above 100 --for 10s
          tallyring runs metrics heartbeat --below 1 --for 5m --by host
          tallyring runs metrics cpu --above 95.5 --last 1w --format csv
          """);
  }
}
