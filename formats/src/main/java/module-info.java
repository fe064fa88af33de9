/** Imports logs and tables into a store, and exports its data and pictures of it. */
module dev.tallyring.formats {
  requires transitive dev.tallyring.query;
  requires static com.google.errorprone.annotations;
  requires com.fasterxml.jackson.core;
  requires org.agrona;

  exports dev.tallyring.formats.chart;
  exports dev.tallyring.formats.export;
  exports dev.tallyring.formats.ingest;
  exports dev.tallyring.formats.output;
}
