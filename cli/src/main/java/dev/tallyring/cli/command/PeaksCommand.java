package dev.tallyring.cli.command;

import dev.tallyring.formats.internal.question.InquiryType;

/** {@code tallyring peaks}. */
final class PeaksCommand extends QuestionCommand {
  PeaksCommand() {
    super(
        InquiryType.PEAKS,
        "Rank the busiest seconds, or longer windows",
        """
        The best window comes first, then the best that overlaps none before it. A
        window's value is its sum for a counter, and its mean for a span or a gauge; one
        second of a gauge has its highest sample. For spans without --window, a row is
        a whole period in which the most were open at once.
        """,
        """
        tallyring peaks metrics game --last 5d --breakdown action
        tallyring peaks metrics game --window 5m --top 3
        tallyring peaks metrics http --window 1d --aligned --zone America/New_York
        tallyring peaks metrics http.seconds --window 1h --aligned --agg p99
        """);
  }
}
