package dev.tallyring.cli.command;

import dev.tallyring.cli.args.Arg;
import dev.tallyring.formats.internal.question.Inquiry;
import dev.tallyring.formats.internal.question.InquiryType;
import dev.tallyring.formats.internal.question.QueryInquiry;
import dev.tallyring.formats.internal.question.Reply;
import dev.tallyring.store.Store;

/** {@code tallyring query}. */
final class QueryCommand extends QuestionCommand {
  private final Arg<String> follow;

  QueryCommand() {
    super(
        InquiryType.QUERY,
        "Aggregate a range, whole or step by step",
        """
        Counters and spans have sum, rate (or mean), min, max, max_at and percentiles
        such as p50 or p99.9, all of single seconds. Gauges have count, sum, mean, min,
        max, max_at, first, last, ohlc, percentiles, and shares such as above_0.5, all
        of samples. A row marked ~ is not exact; a note under the table says why.
        """,
        """
        tallyring query metrics http
        tallyring query metrics 'http{status=~"5.."}' --last 1d --step 1h
        tallyring query metrics http.seconds --by uri --agg p99,count --top 10
        tallyring query metrics 'http{status=~"5.."}' --per http --step 5m --last 1h
        tallyring query metrics http --from today --step 1h --compare 1d --format csv
        tallyring query metrics price --step 5m --agg ohlc --zone Europe/Brussels
        tallyring query metrics http --step 10s --last 5m --follow
        """);
    follow =
        usage()
            .flag(
                "--follow",
                "Keep printing each step (by default 1s) as it closes, until --to or Ctrl-C.");
  }

  @Override
  void answer(Inquiry inquiry, Store store, Reply reply) {
    if (follow.isGiven()) {
      ((QueryInquiry) inquiry).follow(store, reply);
    } else {
      super.answer(inquiry, store, reply);
    }
  }
}
