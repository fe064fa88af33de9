package dev.tallyring.cli.args;

import dev.tallyring.formats.internal.question.Topic;

/** The help of a selector. */
public final class Subject {
  public static final String SELECTOR_HELP = Topic.SELECTOR_HELP;

  private Subject() {}
}
