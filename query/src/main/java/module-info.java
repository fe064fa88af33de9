/** Asks a store for aggregates, peaks and runs. */
module dev.tallyring.query {
  requires transitive dev.tallyring.store;
  requires static com.google.errorprone.annotations;

  exports dev.tallyring.query;
}
