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
        With --step and --agg, whole steps are judged by that aggregate instead.
        """,
        """
        tallyring runs metrics http --above 100 --for 10s
        tallyring runs metrics heartbeat --below 1 --for 5m --by host
        tallyring runs metrics cpu --above 95.5 --last 1w --format csv
        tallyring runs metrics http.seconds --step 1m --agg p99 --above 0.5 --for 5m
        """);
  }
}
