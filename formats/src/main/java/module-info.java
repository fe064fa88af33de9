/** Imports logs and tables into a store, and exports its data and pictures of it. */
@SuppressWarnings("module") // The web module is built after this one.
module dev.tallyring.formats {
  requires transitive dev.tallyring.query;
  requires static com.google.errorprone.annotations;
  requires com.fasterxml.jackson.core;
  requires java.net.http;
  requires org.agrona;

  exports dev.tallyring.formats.chart;
  exports dev.tallyring.formats.export;
  exports dev.tallyring.formats.forward;
  exports dev.tallyring.formats.ingest;
  exports dev.tallyring.formats.internal.output to
      dev.tallyring.web;
  exports dev.tallyring.formats.internal.question to
      dev.tallyring.web;
}
