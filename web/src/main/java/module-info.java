/** The explorer: a page in the browser and a JSON API. */
module dev.tallyring.web {
  requires transitive dev.tallyring.store;
  requires static com.google.errorprone.annotations;
  requires com.fasterxml.jackson.core;
  requires dev.tallyring.formats;
  requires jdk.httpserver;
  requires uplot;

  exports dev.tallyring.web;
}
