package dev.tallyring.cli.command;

import dev.tallyring.formats.internal.question.InquiryType;

/** {@code tallyring info}. */
final class InfoCommand extends QuestionCommand {
  InfoCommand() {
    super(
        InquiryType.INFO,
        "Show what a store holds, and when each series last had data",
        """
          Lists the metrics, or with a selector its series, and then the tiers. "first"
          and "last" are the first and the last second with data. CSV and JSON hold one
          list: the metrics, the series or, with --tiers, the tiers.
          """,
        """
          tallyring info metrics
          tallyring info metrics 'http{status=500}'
          tallyring info metrics --tiers --format json
          """);
  }
}
