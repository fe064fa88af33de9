/** Records counters, gauges and spans, and keeps them in one directory. */
@SuppressWarnings("module") // The formats module is built after this one.
module dev.tallyring.store {
  requires transitive org.jspecify;
  requires static com.google.errorprone.annotations;
  requires org.agrona;
  requires roaringbitmap;
  requires static chronicle.map;
  // Up to Java 21, only sun.misc.Unsafe can unmap a file at a known time.
  requires jdk.unsupported;
  requires static micrometer.core;

  exports dev.tallyring.store;
  exports dev.tallyring.store.micrometer;
  exports dev.tallyring.store.internal.parallel to
      dev.tallyring.formats;
}
