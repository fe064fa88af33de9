package dev.tallyring.cli.command;

import dev.tallyring.formats.internal.question.InquiryType;

/** {@code tallyring info}. */
final class InfoCommand extends QuestionCommand {
  InfoCommand() {
    super(
        InquiryType.INFO,
        "Show what a store holds, and when each series last had data",
        """
          Lists the metrics, which of them take the room and how far back each has its
          seconds, and then the tiers; or with a selector, its series and tiers. "first"
          and "last" are the first and the last second with data. CSV and JSON hold one
          list: the metrics, the series, the --sizes or the --tiers.
          """,
        """
          tallyring info metrics
          tallyring info metrics 'http{status=500}'
          tallyring info metrics --sizes
          tallyring info metrics --tiers --format json
          """);
  }
}
