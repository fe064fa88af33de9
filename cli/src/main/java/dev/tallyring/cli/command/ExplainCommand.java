package dev.tallyring.cli.command;

import dev.tallyring.formats.internal.question.InquiryType;

/** {@code tallyring explain}. */
final class ExplainCommand extends QuestionCommand {
  ExplainCommand() {
    super(
        InquiryType.EXPLAIN,
        "Rank everything that was unusual at a moment",
        """
        Weighs every metric, and every value of each of its labels, against its own
        level and spread just before, upwards and downwards. "value" is a counter's sum
        in the window, or the mean of a span or a gauge; "since" is when the change
        began. An ordinary moment has no rows. --from, --to and --last say where to look
        for the selector's peak.
        """,
        """
        tallyring explain metrics --at 2024-03-01T20:06:52
        tallyring explain metrics --at now-2m --window 1m
        tallyring explain metrics 'http{status=~"5.."}' --last 1d --window 10s
        """);
  }
}
